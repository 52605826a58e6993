using System.Net;
using System.Net.Sockets;
using Npgsql;
using Stickle.Cli.Alone;

namespace Stickle.Cli.Tests;

public class UsageTests
{
    [Theory]
    [InlineData("", "Required command was not provided")]
    [InlineData("improt", "'improt'")]
    [InlineData("import", "Required argument missing")]
    [InlineData("import --bogus", "import has no option --bogus")]
    [InlineData("import orders.csv --date-order ymd", "--date-order takes dmy or mdy")]
    [InlineData("import orders.csv --time-zone Mars/Olympus", "not a time zone")]
    [InlineData("query", "'--filter' is required")]
    [InlineData("query --filter {all:[]}", "no double quotes")]
    [InlineData("query --filter {\"al\":[]}", "$")]
    [InlineData("query --filter @absent.json", "Cannot read the filter file")]
    [InlineData("query --filter {\"all\":[]} --model order", "The models are: company, user")]
    [InlineData("query --filter {\"all\":[]} --now yesterday", "--now takes an ISO instant")]
    [InlineData("query --filter {\"segment\":\"Gone\",\"is\":\"in\"}", "Gone")]
    [InlineData("save-segment A --filter {\"all\":[]} --export-interval 0", "at least 1 minute")]
    [InlineData("migrate --from 1", "--from goes with --script")]
    [InlineData("migrate --script --from 99", "--from must be from 0")]
    [InlineData("rebuild --session-gap 25h", "--session-gap takes")]
    [InlineData("verify --project .", "cannot be used with --project")]
    public async Task Wrong_usage_exits_with_2_and_names_the_fault(string line, string message)
    {
        await using var desk = await Desk.WithOrdersAsync(Db.Sqlite);

        var outcome = await desk.RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_command_has_help_with_examples()
    {
        await using var desk = Desk.Empty();
        var overview = await desk.RunAsTypedAsync(["--help"]);

        foreach (var command in "import query save-segment export-segments export-segment migrate verify rebuild".Split(' '))
        {
            var help = await desk.RunAsTypedAsync([command, "--help"]);

            Assert.Equal((0, ""), (help.Code, help.Error));
            Assert.Contains($"Examples:\n  dotnet stickle {command}", help.Out, StringComparison.Ordinal);
            Assert.Contains($"\n  dotnet stickle {command}", overview.Out, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_refused_and_left_as_it_was()
    {
        await using var desk = Desk.Empty();
        const string Rows = "id,time,event\n1,2026-01-01,visit\n";
        desk.Write("visits.csv", Rows);

        var outcome = await desk.RunAsTypedAsync(["import", "visits.csv", "--database", "visits.csv"]);

        Assert.Equal(new(2, "", "The database file is not a SQLite database. Check its path.\n"), outcome);
        Assert.Equal(Rows, File.ReadAllText(desk.PathOf("visits.csv")));
    }

    [Theory]
    [InlineData(1, "verify", "--database", "postgres://me:hunter2@127.0.0.1:PORT/shop")]
    [InlineData(1, "migrate", "--verbose", "--database", "Host=127.0.0.1;Port=PORT;Username=me;Password=hunter2")]
    [InlineData(2, "verify", "--database", "postgres://me:hunter2/x@127.0.0.1:PORT/shop")]
    [InlineData(2, "verify", "--verbose", "--database", "Host=127.0.0.1;Port=PORT;Password=a;hunter2=b")]
    [InlineData(2, "verify", "--database", "mysql://me:hunter2@127.0.0.1:PORT/shop")]
    [InlineData(2, "verify", "postgres://me:hunter2@127.0.0.1:PORT/shop")]
    [InlineData(2, "verify", "--project", "postgres://me:hunter2@127.0.0.1:PORT/shop")]
    [InlineData(2, "verify", "Host=127.0.0.1;Port=PORT;Password=hunter2")]
    public async Task No_message_holds_a_password(int code, params string[] args)
    {
        await using var desk = Desk.Empty();

        // A port that is ours and that nobody listens on.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var port = $"{((IPEndPoint)socket.LocalEndPoint!).Port}";

        var outcome = await desk.RunAsTypedAsync([.. args.Select(arg => arg.Replace("PORT", port, StringComparison.Ordinal))]);

        Assert.Equal((code, ""), (outcome.Code, outcome.Out));
        Assert.DoesNotContain("hunter2", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(args.Contains("--verbose"), outcome.Error.Contains("   at ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("postgres://localhost/shop", "Host=localhost;Database=shop")]
    [InlineData(
        "postgresql://me:p%40ss%2F@[::1]:6432/my%20shop",
        "Username=me;Password=p@ss/;Host=::1;Port=6432;Database=\"my shop\"")]
    [InlineData(
        "postgres://me:p@ss@localhost?sslmode=verify-full",
        "Username=me;Password=p@ss;Host=localhost;SSL Mode=VerifyFull")]
    [InlineData(
        "postgres:///shop?host=/run/pg&connect_timeout=3&application_name=a",
        "Database=shop;Host=/run/pg;Timeout=3;Application Name=a")]
    [InlineData("host=localhost dbname=shop password='a b'", "Host=localhost;Database=shop;Password=\"a b\"")]
    public void PostgreSQL_addresses_read_as_psql_reads_them(string address, string expected)
    {
        var isUrl = address.StartsWith("postgres", StringComparison.Ordinal);

        var read = isUrl ? PostgresAddress.FromUrl(address) : PostgresAddress.FromSettings(address);

        Assert.Equal(expected, read.ConnectionString);
    }

    [Fact]
    public async Task A_url_reaches_the_same_database_as_its_connection_string()
    {
        await using var desk = await Desk.WithOrdersAsync(Db.Postgres);
        var parts = new NpgsqlConnectionStringBuilder(desk.Address);
        var (password, host) = (Uri.EscapeDataString(parts.Password ?? ""), Uri.EscapeDataString(parts.Host!));

        var outcome = await desk.RunAsTypedAsync([
            "query", "--filter", Desk.Everyone, "--database",
            $"postgres://{parts.Username}:{password}@{host}:{parts.Port}/{parts.Database}",
        ]);

        Assert.Equal(new(0, "C\na\nb\n", ""), outcome);
    }
}
