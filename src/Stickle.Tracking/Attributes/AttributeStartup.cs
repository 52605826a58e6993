using Stickle.Hosting;
using Stickle.Segments;

namespace Stickle.Attributes;

/// <summary>Fails the start on a wrong declaration, which would otherwise fail the first save.</summary>
internal sealed class AttributeStartup(AttributeRefresher refresher, SegmentInput input) : LifecycleService
{
    public override Task StartingAsync(CancellationToken cancellationToken)
    {
        if (refresher.Attributes.Find(attribute => attribute.Source == AttributeSource.Computed) is { } computed)
        {
            try
            {
                input.ThrowIfFiltersUndecided();
            }
            catch (InvalidOperationException undecided)
            {
                throw new InvalidOperationException(
                    $"The computed attribute '{computed.Name}' reads rows as segments do. {undecided.Message}", undecided);
            }
        }

        return Task.CompletedTask;
    }
}
