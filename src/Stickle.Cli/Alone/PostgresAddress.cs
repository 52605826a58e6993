using System.Text.RegularExpressions;
using Npgsql;

namespace Stickle.Cli.Alone;

/// <summary>
/// Reads the ways in which people write down a PostgreSQL database. No error quotes the text or has a cause that does:
/// in a malformed address, any part may be a piece of the password.
/// </summary>
internal static partial class PostgresAddress
{
    // libpq's names, where Npgsql's are more than the same words without underscores.
    private static readonly Dictionary<string, string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["sslcert"] = "SSL Certificate",
        ["sslrootcert"] = "Root Certificate",
        ["gssencmode"] = "GSS Encryption Mode",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    public static NpgsqlConnectionStringBuilder FromUrl(string url)
    {
        if (Url().Match(url) is not { Success: true, Groups: var parts })
        {
            throw new StickleInputException(
                "--database takes a URL such as postgres://me@localhost:5432/shop, or for SQLite a path. "
                    + "In a password, write / as %2F, ? as %3F and # as %23.");
        }

        var query = parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2));
        return FromKeywords(
            ((string[])["user", "password", "host", "port", "dbname"]).Select(name => (Name: name, parts[name].Value))
            .Concat(query.Select(pair => (Name: pair[0], Value: pair.ElementAtOrDefault(1) ?? "")))
            .Where(setting => setting.Value != "")
            .Select(setting => (setting.Name, Uri.UnescapeDataString(setting.Value))));
    }

    /// <summary>Npgsql's <c>Host=a;Database=b</c>, or psql's <c>host=a dbname=b</c>.</summary>
    public static NpgsqlConnectionStringBuilder FromSettings(string settings) =>
        SpacedSettings().Match(settings) is { Success: true, Groups: var parts }
            ? FromKeywords(parts["name"].Captures.Zip(parts["value"].Captures, (name, value) => (name.Value, value.Value)))
            : Checked(() => new(settings));

    private static NpgsqlConnectionStringBuilder FromKeywords(IEnumerable<(string Name, string Value)> settings) => Checked(() =>
    {
        var builder = new NpgsqlConnectionStringBuilder();
        foreach (var (name, value) in settings)
        {
            builder[Keywords.GetValueOrDefault(name) ?? name.Replace("_", "", StringComparison.Ordinal)] =
                name is "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return builder;
    });

    private static NpgsqlConnectionStringBuilder Checked(Func<NpgsqlConnectionStringBuilder> read)
    {
        try
        {
            var builder = read();
            builder.Host ??= Environment.GetEnvironmentVariable("PGHOST") ?? "localhost";
            return builder;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw new StickleInputException(
                "--database has a PostgreSQL setting that is unknown or has a wrong value. "
                    + "A connection string looks like Host=localhost;Database=shop;Username=me, "
                    + "with quotes around a value that holds a semicolon.");
        }
    }

    [GeneratedRegex(
        """
        ^postgres(ql)?:// ((?<user>[^:/?]*) (:(?<password>[^/?]*))? @)?
        (\[(?<host>[0-9a-f:.]+)\] | (?<host>[^:/?@]*)) (:(?<port>[0-9]+))? (/(?<dbname>[^/?@]*))? (\?(?<query>.*))? \z
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();

    [GeneratedRegex(@"^((?<name>\w+)=('(?<value>[^']*)'|(?<value>[^\s;']*))(\s+|\z))+\z")]
    private static partial Regex SpacedSettings();
}
