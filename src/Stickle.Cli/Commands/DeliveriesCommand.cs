using System.CommandLine;
using Stickle.Cli.Shell;
using Stickle.Facts;

namespace Stickle.Cli.Commands;

internal sealed class DeliveriesCommand : ToolCommand
{
    private readonly Option<bool> _retry;
    private readonly Option<Guid?> _discard;

    public DeliveriesCommand()
        : base("deliveries", "Lists the transitions that a listener kept failing on, or retries or discards them")
    {
        _retry = AddOption<bool>("--retry", null, "Have the workers try every one again");
        _discard = AddOption<Guid?>("--discard", "ID", "Give up this transition, for each listener that it is parked for");
    }

    public override IReadOnlyList<string> Examples => ["deliveries", "deliveries --retry"];

    public override async Task<int> RunAsync(ParseResult given, Workspace workspace, CancellationToken cancellationToken)
    {
        await workspace.RequireDatabaseAsync(cancellationToken);
        await workspace.RequireOwnModelsAsync(cancellationToken);
        var (terminal, deliveries) = (workspace.Terminal, workspace.Get<IParkedDeliveries>());
        var parked = await deliveries.ListAsync(int.MaxValue, cancellationToken);
        if (given.GetValue(_discard) is { } id)
        {
            var discarded = 0;
            foreach (var delivery in parked.Where(delivery => delivery.Transition.Id == id))
            {
                discarded += await deliveries.DiscardAsync(delivery, cancellationToken) ? 1 : 0;
            }

            terminal.Say(discarded > 0 ? $"Discarded {id}." : throw new StickleInputException($"No delivery of {id} is parked."));
        }

        if (given.GetValue(_retry))
        {
            var retried = await deliveries.RetryAsync(delivery: null, cancellationToken);
            terminal.Say($"{Wording.Count(retried, "transition")} will be offered again.");
        }
        else if (given.GetValue(_discard) is null)
        {
            parked.ToList().ForEach(delivery => terminal.Out.WriteLine(Line(delivery)));
        }

        return 0;
    }

    private static string Line(ParkedDelivery delivery)
    {
        var transition = delivery.Transition;
        var key = StoredText.Quote(Models.StoredModel.StoredKeyText(transition.Key));
        return $"{transition.Id} {transition.Model} {key} {(transition is EnteredSegment ? "entered" : "left")} "
            + $"{transition.Segment}; {delivery.Listener}: {delivery.Error.ReplaceLineEndings(" ")}";
    }
}
