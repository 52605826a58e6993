using Stickle.Models;
using static Stickle.Tests.Segments.SegmentSteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Segments;

public class SavedRowTests
{
    [Theory, OnBoth]
    public async Task Adding_changing_and_deleting_a_row_move_it_in_and_out_and_a_rollback_does_not(Db db)
    {
        await using var app = await StartAsync(db, users: 2, new() { Classes = [typeof(Pro)] });
        await app.Exporter.ExportAllAsync();

        await app.AddAsync(new User { Id = 3, Plan = "pro" });
        (await app.Db.Users.FindAsync(1))!.Plan = "pro";
        await app.Db.SaveChangesAsync();
        await using (await app.Db.Database.BeginTransactionAsync())
        {
            await app.AddAsync(new User { Id = 4, Plan = "pro" });
        }

        await app.PassAsync();
        app.Db.Remove(new User { Id = 3 });
        await app.Db.SaveChangesAsync();
        await app.PassAsync();

        Assert.Equal(["Pro +1", "Pro +3", "Pro -3"], await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_deleted_row_leaves_static_paged_and_unlive_segments_in_the_next_pass_and_nothing_else_changes(Db db)
    {
        await using var app = await StartAsync(db, users: 3, new() { Classes = [typeof(FirstTwo)] });
        await app.Get<IStaticSegments>().FromKeysAsync<User>("List", Enumerable.Range(1, 2));
        await app.SaveAsync("Slow", !Bought, new() { Live = false });
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.Tracker.TrackAsync(U(3), "purchase");
        app.Db.Remove(new User { Id = 1 });
        await app.Db.SaveChangesAsync();
        await app.PassAsync();

        Assert.Equal(
            ["FirstTwo -1", "List -1", "Slow -1"],
            (await app.HistoryAsync()).Where(step => !step.EndsWith("quiet", StringComparison.Ordinal)));
        Assert.Equal(["2"], await app.SqlAsync(t => $"""
            SELECT subject FROM {t.For(KeyType.Integer).SegmentMembers}
            WHERE segment = (SELECT id FROM {t.Segments} WHERE name = 'List')
            """));
    }

    [Theory, OnBoth]
    public async Task A_soft_deleted_row_leaves_a_list_and_stays_in_a_class_that_looks_past_the_filter(Db db)
    {
        await using var app = await StartAsync<NotesDb>(db, new() { Classes = [typeof(AllNotes)] });
        await app.AddAsync(new Note { Id = 1 });
        await app.Get<IStaticSegments>().FromKeysAsync<Note>("List", Enumerable.Range(1, 1));
        await app.Exporter.ExportAllAsync();

        (await app.Db.Notes.SingleAsync()).IsDeleted = true;
        await app.Db.SaveChangesAsync();
        await app.PassAsync();

        Assert.Equal(["AllNotes +1 quiet", "List +1 quiet", "List -1"], await app.HistoryAsync());
    }

    [Theory, OnBoth(true), OnBoth(false)]
    public async Task A_company_follows_its_members_facts_and_moves_and_is_quiet_about_their_imports(Db db, bool passFirst)
    {
        await using var app = await StartAsync(db);
        await app.AddAsync([.. Enumerable.Range(1, 3).Select(id => new Company { Id = id })]);
        await app.AddAsync(new User { Id = 1, CompanyId = 1 }, new User { Id = 3, CompanyId = 3 });
        await app.Get<ISavedSegments>().SaveAsync<Company>("Buying", Bought);
        await app.Exporter.ExportAllAsync();

        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.ImportAsync(3, "purchase");
        await (passFirst ? app.PassAsync() : app.Exporter.ExportByNameAsync<Company>("Buying"));
        (await app.Db.Users.FindAsync(1))!.CompanyId = 2;
        await app.Db.SaveChangesAsync();
        await app.PassAsync();

        Assert.Equal(["Buying +1", "Buying +3 quiet", "Buying -1", "Buying +2"], await app.HistoryAsync());
    }

    [Theory, OnBoth]
    public async Task A_team_follows_who_joins_and_leaves_it_through_a_join_table(Db db)
    {
        await using var app = await StartAsync<TeamsDb>(
            db, new() { Stickle = stickle => stickle.Model<Player>(player => player.BelongsTo<Team>(one => one.Teams)) });
        await app.AddAsync(new Team { Id = 1 }, new Player { Id = 7 });
        await app.Tracker.TrackAsync(new Player { Id = 7 }, "purchase");
        await app.Get<ISavedSegments>().SaveAsync<Team>("Buying", Bought);
        await app.Exporter.ExportAllAsync();
        var (team, player) = (await app.Db.Teams.SingleAsync(), await app.Db.Players.SingleAsync());

        foreach (var change in new Action[] { () => team.Players.Add(player), team.Players.Clear })
        {
            change();
            await app.Db.SaveChangesAsync();
            await app.PassAsync();
        }

        Assert.Equal(["Buying +1", "Buying -1"], await app.HistoryAsync());
    }

    public class Player : IStickleEntity
    {
        public int Id { get; set; }

        public List<Team> Teams { get; } = [];
    }

    public class Team : IStickleEntity
    {
        public int Id { get; set; }

        public List<Player> Players { get; } = [];
    }

    public class TeamsDb(DbContextOptions<TeamsDb> options) : DbContext(options)
    {
        public DbSet<Player> Players => Set<Player>();

        public DbSet<Team> Teams => Set<Team>();
    }

    public class Note : IStickleEntity
    {
        public int Id { get; set; }

        public bool IsDeleted { get; set; }
    }

    public class NotesDb(DbContextOptions<NotesDb> options) : DbContext(options)
    {
        public DbSet<Note> Notes => Set<Note>();

        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Note>().HasQueryFilter(note => !note.IsDeleted);
    }

    [StickleSegmentMetadata(Live = false)]
    private sealed class AllNotes : Segment<Note>
    {
        public override IQueryable<Note> Build(IQueryable<Note> notes) => notes.IgnoreQueryFilters();
    }

    private sealed class FirstTwo : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.OrderBy(user => user.Id).Take(2);
    }

    private sealed class Pro : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.Where(user => user.Plan == "pro");
    }
}
