using System.Text;
using Stickle.Tests.History;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Lists;

public class StaticSegmentTests
{
    [Theory, OnBoth]
    public async Task Replacing_A_and_B_with_B_and_C_exits_A_and_enters_C(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        var lists = app.Get<IStaticSegments>();
        List<int> testers = [1, 2];

        var change = await lists.FromKeysAsync<User>("Beta", testers, new() { Description = "Invited to the beta" });
        await app.SaveAsync("Rest", Filter.Segment("Beta").IsNotInSegment());
        await app.Exporter.ExportAllAsync();
        var replaced = await lists.FromKeysAsync<User>("Beta", new List<object> { 2, "3", "03", 99, "x", 99 });

        Assert.Equal((2, 2, 0), (change.Members, change.Entered, change.Exited));
        Assert.Equal((2, 1, 1), (replaced.Members, replaced.Entered, replaced.Exited));
        Assert.Equal(["99", "x"], replaced.UnknownKeys);
        Assert.Equal(["3", "99"], replaced.RepeatedKeys);
        Assert.Equal(
            ["Beta +1 quiet", "Beta +2 quiet", "Beta -1", "Beta +3", "Rest +3 quiet", "Rest +4 quiet", "Rest +1", "Rest -3"],
            await app.HistoryAsync());
        Assert.Equal("Invited to the beta", (await app.Get<ISegmentReader>().FindAsync("user", "Beta"))!.Description);

        await lists.FromCsvAsync<User>("Beta", new MemoryStream([.. "id\n4.0\n"u8]), new() { Append = true, Notify = false });
        Assert.Equal([2, 3, 4], await app.MembersAsync("Beta"));
        Assert.Equal(4, await app.WaitingTransitionsAsync());

        await Assert.ThrowsAsync<StickleInputException>(() => lists.FromKeysAsync<User>("Beta", "99"));
        await Assert.ThrowsAsync<StickleInputException>(() => lists.FromKeysAsync<User>("Rest", testers));
        await Assert.ThrowsAsync<StickleInputException>(() => app.Get<ISavedSegments>().DeleteAsync<User>("Beta"));
        await app.Db.Users.Where(user => user.Id == 4).ExecuteDeleteAsync();
        await app.Exporter.ExportAllAsync();
        Assert.Equal(2, (await app.Get<ISegmentReader>().FindAsync("user", "Beta"))!.Size);
    }

    [Theory, OnBoth]
    public async Task A_snapshot_keeps_its_members_whatever_they_do_later(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        var (lists, bought) = (app.Get<IStaticSegments>(), SegmentSteps.Bought);
        await app.Tracker.TrackAsync(U(1), "purchase");

        await lists.FromFilterAsync<User>("Launch week buyers", bought);
        app.Clock.Advance(TimeSpan.FromDays(8));
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.PassAsync();
        await app.ExportDueAsync();
        Assert.Equal([1], await app.MembersAsync("Launch week buyers"));

        await lists.FromFilterAsync<User>("Launch week buyers", bought, new() { Append = true });
        Assert.Equal([1, 2], await app.MembersAsync("Launch week buyers"));
        Assert.Empty(app.Log);
    }

    [Theory, OnBoth]
    public async Task A_segments_own_export_imports_back_to_the_same_members(Db db)
    {
        string[] keys =
        [
            "=1+1", "'=1+1", "''@x", "'plain", "-5", "-a", " padded ", "padded", "a,b", "a;b", "say \"hi\"", "two\r\nlines",
            "007", "7", "#1", "# 2", "key", "sep=;", "---", "auth0|9", "Émile", "\ttab", " ",
        ];
        await using var app = await StartAsync<TagDb>(db);
        await app.AddAsync([.. keys.Append("other").Select(key => new Tag { Id = key })]);
        await app.Tracker.SetAttributeAsync(StickleSubject.Of<Tag>("7"), "tag_id", "other");
        var (lists, reader) = (app.Get<IStaticSegments>(), app.Get<ISegmentReader>());
        await lists.FromKeysAsync<Tag>("Odd", keys);
        using var file = new MemoryStream();

        await reader.WriteCsvAsync((await reader.FindAsync("tag", "Odd"))!, file);
        file.Position = 0;
        var change = await lists.FromCsvAsync<Tag>("Copy", file);

        Assert.Empty(change.UnknownKeys.Concat(change.RepeatedKeys));
        var copied = await reader.MembersAsync((await reader.FindAsync("tag", "Copy"))!);
        Assert.Equal(keys.Order(StringComparer.Ordinal), copied.Select(member => member.Key).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Files_as_people_save_them_give_the_same_members_or_a_clear_error()
    {
        await using var app = await StartAsync<TagDb>(Db.Sqlite);
        await app.AddAsync(new Tag { Id = "é|1" }, new Tag { Id = "#2" }, new Tag { Id = "3" });
        (string Text, Encoding Encoding, string? Column)[] files =
        [
            ("é|1\n#2\n3", Encoding.UTF8, null),
            ("Tag ID\r\n é|1 \r\n\r\n#2\r\n3\r\n", Encoding.Unicode, null),
            ("Our list\n\nid\né|1\n#2\n3\n", Encoding.Latin1, null),
            ("sep=;\nExported today;\nname;tag_id\n\"a;b\";é|1\nc;#2\nnone;\nd;3\n", Encoding.UTF8, null),
            ("name\tcode\ntag\té|1\nb\t#2\nc\t3\n", Encoding.UTF8, "Code"),
            ("name,code\na,é|1\nb,#2\nc,3\n", Encoding.UTF8, "2"),
            ("id|name\n\"é|1\"|a\n#2|b\n3|c\n", Encoding.UTF8, null),
        ];
        foreach (var (text, encoding, column) in files)
        {
            var change = await ReadAsync(text, encoding, column);
            Assert.Equal((text, 3, 0), (text, change.Members, change.UnknownKeys.Count + change.RepeatedKeys.Count));
        }

        (string Text, string Error)[] faults =
        [
            ("", "The file is empty"), ("name,code\na,3\n", "No column is clearly the key of tag. Line 1 has 'name', 'code'."),
            ("id\n3\n#2\n3,4\n", "Line 4: "), ("id,name\n3,a\n\"#2,b\n", "Line 3 opens a quote"), ("id\n8\n", "No tag has any"),
        ];
        foreach (var (text, error) in faults)
        {
            Assert.StartsWith(
                error, (await Assert.ThrowsAsync<StickleInputException>(() => ReadAsync(text, Encoding.UTF8))).Message);
        }

        Assert.Equal(3, (await ReadAsync("key\n", Encoding.UTF8)).Exited);

        Task<StaticSegmentChange> ReadAsync(string text, Encoding encoding, string? column = null) => app.Get<IStaticSegments>()
            .FromCsvAsync<Tag>(
                "List",
                new MemoryStream([.. encoding.Preamble, .. encoding.GetBytes(text)]),
                new() { KeyColumn = column });
    }

    private sealed class Tag : IStickleEntity
    {
        public required string Id { get; set; }
    }

    private sealed class TagDb(DbContextOptions<TagDb> options) : DbContext(options)
    {
        public DbSet<Tag> Tags => Set<Tag>();
    }
}
