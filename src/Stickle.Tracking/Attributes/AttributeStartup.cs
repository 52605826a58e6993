using Stickle.Hosting;
using Stickle.Segments;

namespace Stickle.Attributes;

/// <summary>Fails the start on a wrong declaration, which would otherwise fail the first save or every refresh.</summary>
internal sealed class AttributeStartup(StickleRuntime runtime, AttributeRefresher refresher, SegmentInput input)
    : LifecycleService
{
    public override async Task StartingAsync(CancellationToken cancellationToken)
    {
        if (refresher.Attributes.FindAll(attribute => attribute.Source == AttributeSource.Computed) is not [_, ..] computed)
        {
            return;
        }

        try
        {
            input.ThrowIfFiltersUndecided();
        }
        catch (InvalidOperationException undecided)
        {
            throw new InvalidOperationException(
                $"The computed attribute '{computed[0].Name}' reads rows as segments do. {undecided.Message}", undecided);
        }

        await using var scope = runtime.Services.CreateStickleScope();
        RowPages.ThrowIfUntranslatable(computed, input, runtime.ContextOf(scope.ServiceProvider));
    }
}
