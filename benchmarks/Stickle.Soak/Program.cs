using System.CommandLine;
using System.Globalization;
using Stickle.Soak;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

if (args is [ShopHost.App or ShopHost.Worker, var connectionString])
{
    await ShopHost.RunAsync(args[0], connectionString);
    return 0;
}

var minutes = new Option<double>("--minutes") { Description = "How long the traffic lasts.", DefaultValueFactory = _ => 10 };
minutes.Validators.Add(given =>
{
    if (given.GetValueOrDefault<double>() is not (>= 1 and <= 240))
    {
        given.AddError("--minutes must be from 1 to 240.");
    }
});
var seed = new Option<int>("--seed") { Description = "Chooses the calls and the faults.", DefaultValueFactory = _ => 1 };
var root = new RootCommand("Runs traffic through crashes and cut connections, then checks what was stored.") { minutes, seed };
root.SetAction(async (parsed, cancellationToken) =>
    await SoakRun.RunAsync(TimeSpan.FromMinutes(parsed.GetValue(minutes)), parsed.GetValue(seed), cancellationToken) ? 0 : 1);

// Time to remove the cluster after Ctrl+C.
return await root.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromMinutes(1) });
