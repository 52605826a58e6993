using Stickle.Listeners;
using Stickle.Segments.Definitions;
using Stickle.Segments.Outbox;

namespace Stickle.Segments.Listeners;

/// <summary>The app's MediatR handlers of transitions. A class is one listener, so its entries and exits stay in order.</summary>
internal sealed class Handlers(ListenerCatalog catalog, SegmentClasses classes) : ISegmentListenerSource
{
    private readonly Lazy<List<ISegmentListener>> _found =
        new(() => Find(catalog, classes), LazyThreadSafetyMode.PublicationOnly);

    public IReadOnlyList<ISegmentListener> Listeners => _found.Value;

    private static List<ISegmentListener> Find(ListenerCatalog catalog, SegmentClasses classes)
    {
        Notice[] notices =
        [
            new(typeof(EnteredSegment), Segment: null, Entered: true),
            new(typeof(ExitedSegment), Segment: null, Entered: false),
            .. classes.All.Select(
                segment => new Notice(typeof(EnteredSegment<>).MakeGenericType(segment.Class), segment.Id, true)),
            .. classes.All.Select(
                segment => new Notice(typeof(ExitedSegment<>).MakeGenericType(segment.Class), segment.Id, false)),
        ];
        return
        [
            .. from notice in notices
               from listener in catalog.Of(notice.Type)
               group (notice, listener) by listener.Name into same
               select new Handler(same.Key, [.. same]),
        ];
    }

    private sealed record Notice(Type Type, long? Segment, bool Entered)
    {
        public bool Covers(long segment, bool entered) => Entered == entered && (Segment ?? segment) == segment;
    }

    private sealed class Handler(string name, List<(Notice Notice, Listener Listener)> handles) : ISegmentListener
    {
        public string Name => name;

        public bool Wants(SegmentRow segment, bool entered) =>
            handles.Exists(handle => handle.Notice.Covers(segment.Id, entered));

        public async Task DeliverAsync(Delivery delivery, CancellationToken cancellationToken)
        {
            foreach (var (notice, listener) in handles.Where(handle => handle.Notice.Covers(delivery.Segment, delivery.Entered)))
            {
                await listener.InvokeAsync(delivery.As(notice.Type), cancellationToken);
            }
        }
    }
}
