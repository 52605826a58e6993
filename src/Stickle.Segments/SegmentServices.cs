using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Stickle.Hosting;
using Stickle.Saving;
using Stickle.Segments.Backfill;
using Stickle.Segments.Csv;
using Stickle.Segments.Definitions;
using Stickle.Segments.Explaining;
using Stickle.Segments.Export;
using Stickle.Segments.Listeners;
using Stickle.Segments.Lists;
using Stickle.Segments.Live;
using Stickle.Segments.Membership;
using Stickle.Segments.Outbox;
using Stickle.Segments.Reading;
using Stickle.Segments.Scheduling;
using Stickle.Segments.Statistics;

namespace Stickle.Segments;

internal static class SegmentServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<IValidateOptions<StickleOptions>, LiveOptionsValidation>();
        services.AddSingleton<SegmentClasses>();
        services.AddSingleton<SegmentInput>();
        services.AddSingleton<SegmentQuery>();
        services.AddSingleton<SegmentCatalog>();
        services.AddSingleton<SavedSegments>();
        services.AddSingleton<ClassRevisions>();
        services.AddSingleton<SegmentFailures>();
        services.AddSingleton<SingleExport>();
        services.AddSingleton<SegmentExporter>();
        services.AddScoped<Explainer>();
        services.TryAddScoped<IStickleExplainer>(provider => provider.GetRequiredService<Explainer>());
        services.AddSingleton<MemberCsv>();
        services.AddSingleton<LivePass>();
        services.AddSingleton<OutboxRouter>();
        services.AddSingleton<Courier>();
        services.AddSingleton<ISaveObserver, SaveTouches>();
        services.AddSingleton<ISegmentListenerSource, Handlers>();
        services.AddSingleton<ISegmentListenerSource, Webhooks>();
        services.TryAddSingleton<IParkedDeliveries, ParkedDeliveries>();
        services.TryAddSingleton<ISegmentExporter>(provider => provider.GetRequiredService<SegmentExporter>());
        services.TryAddSingleton<ISavedSegments>(provider => provider.GetRequiredService<SavedSegments>());
        services.AddSingleton<ListKeeper>();
        services.AddSingleton<Roster>();
        services.AddSingleton<DailyStatistics>();
        services.AddSingleton<SegmentBackfiller>();
        services.AddSingleton<SegmentReader>();
        services.TryAddSingleton<ISegmentBackfiller>(provider => provider.GetRequiredService<SegmentBackfiller>());
        services.TryAddSingleton<ISegmentReader>(provider => provider.GetRequiredService<SegmentReader>());
        services.AddSingleton<IRecurringJob, DueExports>();
        services.AddSingleton<IRecurringJob>(provider => provider.GetRequiredService<DailyStatistics>());
        services.AddHostedService<QuartzWorkers>();
        services.AddHostedService<LiveWorker>();
    }
}
