using Microsoft.Extensions.Logging;
using Stickle.Hosting;

namespace Stickle.Groups;

/// <summary>Fails the start on a wrong membership, and says where the convention could not decide.</summary>
internal sealed partial class GroupStartup(StickleRuntime runtime, ILogger<GroupStartup> logger) : LifecycleService
{
    public override Task StartingAsync(CancellationToken cancellationToken)
    {
        foreach (var doubt in runtime.Groups.Doubts)
        {
            LogDoubt(logger, doubt);
        }

        return Task.CompletedTask;
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Doubt}")]
    private static partial void LogDoubt(ILogger logger, string doubt);
}
