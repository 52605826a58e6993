namespace Stickle.Soak;

/// <summary>Runs each check, then damages the data to show that each would have noticed.</summary>
internal sealed class Verdict(Inspector inspector, Ledger ledger)
{
    private const string Events = "stickle_data.events_bigint";
    private const string Daily = "stickle_data.daily_bigint";
    private const string Members = "stickle_data.segment_members_bigint";

    public async Task<bool> PassesAsync()
    {
        var promises = new Promises(inspector, ledger);
        var acknowledged = ledger.Entries.Where(entry => entry.Outcome == Outcome.Acknowledged).Take(2)
            .Select(entry => $"FROM {Events} WHERE properties ->> 'number' = '{entry.Payment.Number}'").ToList();
        if (acknowledged.Count < 2)
        {
            throw new InvalidOperationException("The app acknowledged next to nothing, so the run proves nothing.");
        }

        (string Promise, Func<Task<List<string>>> Check, (string What, string Sql)[] Damage)[] checks =
        [
            ("verify is clean", promises.RollupsAsync,
            [
                ("a daily count is off by one",
                    $"UPDATE {Daily} SET occurrences = occurrences + 1 WHERE ctid = (SELECT min(ctid) FROM {Daily})"),
            ]),
            ("Every acknowledged event is there once", promises.EventsAsync,
            [
                ("an event is deleted", $"DELETE {acknowledged[0]}"),
                ("an event is doubled", $"INSERT INTO {Events} SELECT * {acknowledged[1]}"),
            ]),
            ("Every transition was delivered, in order", promises.TransitionsAsync,
            [
                ("a delivery is forgotten", "DELETE FROM heard WHERE id = (SELECT id FROM heard ORDER BY turn LIMIT 1)"),
            ]),
            ("Membership equals each segment's query", promises.MembershipAsync,
            [
                ("a segment loses its members",
                    $"DELETE FROM {Members} WHERE segment = (SELECT id FROM stickle_data.segments WHERE name = 'InDebt')"),
            ]),
        ];

        var passes = true;
        foreach (var (promise, check, _) in checks)
        {
            var breaches = await check();
            passes &= Say(breaches.Count == 0, breaches.Count == 0 ? promise : $"{promise}: {breaches.Count} breaches");
            breaches.Take(10).ToList().ForEach(breach => Console.WriteLine($"        {breach}"));
        }

        foreach (var (check, (what, sql)) in checks.SelectMany(each => each.Damage, (each, damage) => (each.Check, damage)))
        {
            var before = await check();
            await inspector.QueryAsync(sql, _ => 0);
            var noticed = (await check()).Except(before).FirstOrDefault();
            passes &= Say(noticed is not null, $"The check fails when {what}: {noticed ?? "it did not"}");
        }

        return passes;
    }

    private static bool Say(bool holds, string line)
    {
        Console.WriteLine($"{(holds ? "ok    " : "FAILED")}  {line}");
        return holds;
    }
}
