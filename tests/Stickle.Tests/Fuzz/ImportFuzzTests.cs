using Stickle.Hosting;
using Stickle.Import;
using Stickle.Models;
using Stickle.Tests.Import;
using Xunit.Abstractions;

namespace Stickle.Tests.Fuzz;

public sealed class ImportFuzzTests(ITestOutputHelper output) : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public Task A_mutated_file_is_refused_or_else_read_with_its_good_rows_and_an_account_of_the_rest() =>
        FuzzAsync(cases: 400, async file =>
        {
            var read = await ReadFile.OfAsync(file.Bytes, file.Options);
            Assert.Empty(file.Intact.Select(key => $"{key}").Except(read.Rows.Select(row => (string)row.Subject)));
            Assert.Equal(read.Report.RowsRead, read.Rows.Count + read.Report.InvalidRows + read.Report.RowsWithoutId);
        });

    [Theory, OnBoth]
    public async Task A_mutated_file_stores_nothing_or_else_all_that_was_read_and_nothing_more_the_second_time(Db db)
    {
        await using var app = await TestApp.StartAsync(db);
        var (importer, model) = (app.Get<Importer>(), app.Get<StickleRuntime>().Models.Of(typeof(User)));
        await FuzzAsync(cases: 30, async file =>
        {
            await File.WriteAllBytesAsync(_path, file.Bytes);
            var (before, expected) = (await CountAsync(), 0L);
            try
            {
                expected = (await importer.ImportAsync(_path, model, file.Options, null, default)).EventsStored;
                Assert.Equal(0, (await importer.ImportAsync(_path, model, file.Options, null, default)).EventsStored);
            }
            finally
            {
                Assert.Equal(before + expected, await CountAsync());
            }
        });
        await app.AssertVerifiesAsync();

        async Task<long> CountAsync() =>
            long.Parse((await app.SqlAsync(t => $"SELECT count(*) FROM {t.For(KeyType.Integer).Events}"))[0], provider: null);
    }

    private Task FuzzAsync(int cases, Func<RandomFile, Task> import) => Fuzzer.RunAsync(output, cases, random =>
    {
        var file = RandomFile.Make(random);
        return new(System.Text.Encoding.UTF8.GetString(file.Bytes).Replace("\0", "", StringComparison.Ordinal), async () =>
        {
            try
            {
                await import(file);
                return true;
            }
            catch (StickleInputException)
            {
                return false;
            }
        });
    });
}
