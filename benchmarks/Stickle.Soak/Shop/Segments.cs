using MediatR;

namespace Stickle.Soak;

// Payments are as often negative as positive, so subjects keep entering and leaving. No window's start passes a fact during a
// run, and the live segments' next export is six hours away: what the live passes get wrong stays wrong until it is checked.
internal sealed class InCredit : Segment<User>
{
    public static Filter Balance => Filter.EventValue("payment").Sum().InLast(TimeSpan.FromDays(30)).GreaterThan(0);

    public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(Balance);
}

internal sealed class HappyPros : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) =>
        users.StickleWhere(Filter.Text("plan").EqualTo("pro") & Filter.Number("score").GreaterThan(40));
}

internal sealed class Prospects : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) =>
        users.StickleWhere(Filter.Segment<InCredit>().IsInSegment() & Filter.Segment<HappyPros>().IsNotInSegment());
}

internal sealed class CompaniesInCredit : Segment<Company>
{
    public override IQueryable<Company> Build(IQueryable<Company> companies) => companies.StickleWhere(InCredit.Balance);
}

[StickleSegmentMetadata(Live = false, ExportInterval = 1)]
internal sealed class InDebt : Segment<User>
{
    public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(!InCredit.Balance);
}

/// <summary>Notes every delivery, repeats too, in the order of hearing.</summary>
internal sealed class Recorder(ShopDb db) : INotificationHandler<EnteredSegment>, INotificationHandler<ExitedSegment>
{
    public const string Table = "CREATE TABLE heard (turn bigserial, id uuid, segment text, subject bigint, entered boolean)";

    public Task Handle(EnteredSegment entered, CancellationToken cancellationToken) => NoteAsync(entered, cancellationToken);

    public Task Handle(ExitedSegment exited, CancellationToken cancellationToken) => NoteAsync(exited, cancellationToken);

    private Task<int> NoteAsync(SegmentTransition heard, CancellationToken cancellationToken) => db.Database.ExecuteSqlAsync(
        $"INSERT INTO heard VALUES (DEFAULT, {heard.Id}, {heard.Segment}, {heard.Key}, {heard is EnteredSegment})",
        cancellationToken);
}
