using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Cli.Alone;

/// <summary>Puts the built-in users in companies. A user may be in several.</summary>
internal sealed class Memberships(StickleRuntime runtime)
{
    // SQLite binds a statement's parameters in quadratic time.
    private const int PairsPerStatement = 100;

    public static Memberships For(Workspace workspace) =>
        !workspace.IsAlone
            ? throw new StickleInputException(
                "--group works only with --database. In an app, who belongs to a company is the app's own data, "
                    + "which Stickle never writes.")
        : workspace.Model.EntityType.ClrType != typeof(User)
            ? throw new StickleInputException(
                $"--group puts users in companies, so it cannot be used with --model {workspace.Model.Name}.")
        : new(workspace.Runtime);

    /// <summary>Adds the pairs that are new, and the rows of both their sides.</summary>
    public async Task AddAsync(IReadOnlyList<(object Member, string Group)> pairs, CancellationToken cancellationToken)
    {
        var (user, company) = (runtime.Models.Of(typeof(User)), runtime.Models.Of(typeof(Company)));
        (StickleModel Model, IEnumerable<string> Keys)[] sides =
        [
            (user, pairs.Select(pair => (string)pair.Member)),
            (company, pairs.Select(pair => (string)company.ParseKey(pair.Group))),
        ];
        await using var session = await runtime.OpenAsync(cancellationToken);
        await session.AtomicallyAsync(
            async () =>
            {
                // In the order of model and key, as every writer takes its locks.
                var erased = new Dictionary<int, HashSet<object>>();
                foreach (var (model, keys) in sides.OrderBy(side => side.Model.Id))
                {
                    var held = await new SubjectRows(session, model, [.. keys.Distinct()]).HoldAsync(cancellationToken);
                    erased[model.Id] = held.Erased;
                }

                var kept = pairs.Where(pair =>
                    !erased[user.Id].Contains(pair.Member) && !erased[company.Id].Contains(pair.Group));
                foreach (var chunk in kept.Chunk(PairsPerStatement))
                {
                    var rows = Sql.Join(", ", chunk.Select(pair => (Sql)$"({pair.Member}, {pair.Group})"));
                    await session.ExecuteAsync(
                        $"INSERT INTO {session.Tables.Memberships} (user_key, company_key) VALUES {rows} ON CONFLICT DO NOTHING",
                        cancellationToken);
                }
            },
            cancellationToken);
    }
}
