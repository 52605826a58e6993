using System.Globalization;
using System.Text.Json.Nodes;
using Stickle.Refine;
using Stickle.Tests.Recount;

namespace Stickle.Tests.Refine;

/// <summary>The employees of tenant 3, and random blueprints for them, each with its meaning in plain C#.</summary>
internal static class RandomStaff
{
    public const int Viewer = 100;

    private static readonly DateOnly Today = new(2026, 6, 15);
    private static readonly string[] Syllables = ["a", "A", "é", "É", "ß", "SS", "s", "σ", "Σ", "ς", "%", "_", "\\", "я", "Я"];
    private static readonly Dictionary<int, string> Branches = new() { [10] = "Dallas", [14] = "Chicago", [21] = "Atlanta" };

    public static List<Employee> Employees(Db kind)
    {
        var random = new Random(11);
        return [.. Enumerable.Range(Viewer, 60).Select(id =>
        {
            var employee = new Employee
            {
                Id = id,
                TenantId = 3,
                Name = random.OneIn(8) ? null : Word(random, random.Next(6)),
                StartYear = random.OneIn(5) ? null : random.Next(5),
                Salary = random.OneIn(5) ? null : random.Next(-20, 60) / 4m,
                Remote = random.Pick<bool?>(true, false, null),
                ReviewOn = random.OneIn(5) ? null : Today.AddDays(random.Next(-4, 5)),
                Contract = (Contract)random.Next(3),
                BranchId = random.Pick<int?>(10, 14, 21, null),
            };
            employee.Events.AddRange(Dice.Many(random.Next(6), () => StaffRows.Event(Word(random, 2), random.Next(-4, 5))));
            if (!random.OneIn(5))
            {
                employee.At(TestApp.Noon.AddDays(random.Next(-4, 5)).AddHours(random.Next(-8, -5)), kind, random.Next(-12, 13));
            }

            return employee;
        })];
    }

    /// <summary>Adds one to three parts, and means them as alternatives of runs of "and".</summary>
    public static Func<Employee, bool> Compose(Random random, BlueprintBuilder builder, int levels)
    {
        List<List<Func<Employee, bool>>> runs = [[]];
        foreach (var position in Enumerable.Range(0, random.Next(1, 4)))
        {
            if (position > 0 && random.OneIn(2))
            {
                builder.Or();
                runs.Add([]);
            }

            if (levels > 0 && random.OneIn(3))
            {
                builder.Group(group => runs[^1].Add(Compose(random, group, levels - 1)));
                continue;
            }

            var input = new JsonObject();
            var (id, test) = Criterion(random, input);
            builder.Criterion(id, (string?)input["clause"], input);
            runs[^1].Add(test);
        }

        return employee => runs.Exists(run => run.TrueForAll(test => test(employee)));
    }

    private static (string, Func<Employee, bool>) Criterion(Random random, JsonObject input)
    {
        (string, Func<Employee, bool>) On<T>(string id, Func<Employee, T> value, Func<T, bool> test) => (id, e => test(value(e)));
        switch (random.Next(10))
        {
            case 0 or 1: return On("name", e => e.Name, Text(random, input));
            case 2: return On("branch.name", e => Branches.GetValueOrDefault(e.BranchId ?? 0), Text(random, input));
            case 3: return On("start_year", e => (decimal?)e.StartYear, Number(random, input, random.Next(5), "st", "nst"));
            case 4: return On("salary", e => e.Salary, Number(random, input, random.Next(-20, 60) / 4m, "st", "nst"));
            case 5: return On("review_on", e => e.ReviewOn, Day(random, input));
            case 6:
                static DateOnly? InChicago(Employee e) =>
                    e.SeenAt is { } at ? DateOnly.FromDateTime(at.UtcDateTime.AddHours(-5)) : null;
                return On("seen_at", InChicago, Day(random, input));
            case 7:
                var truth = Choose(random, input, "true", "false", "st", "nst");
                return (
                    "remote",
                    e => truth == "st" ? e.Remote is not null : e.Remote == (truth == "nst" ? null : truth == "true"));
            case 8:
                var clause = Choose(random, input, "eq", "dne", "in", "nin");
                var chosen = Dice.Many(clause is "in" or "nin" ? 2 : 1, () => (Contract)random.Next(3));
                input["selected"] = new JsonArray([.. chosen.Select(contract => (JsonNode)$"{contract}")]);
                return ("contract", e => chosen.Contains(e.Contract) == clause is "eq" or "in");
            default:
                var type = Text(random, input);
                var day = random.OneIn(2) ? _ => true : Day(random, input["date_refinement"] = new JsonObject());
                var count = random.OneIn(3) ? n =>
                    n > 0 : Number(random, input["count_refinement"] = new JsonObject(), random.Next(3));
                return (
                    "events.type", e => count(e.Events.Count(ev => type(ev.Type) && day(DateOnly.FromDateTime(ev.CreatedAt)))));
        }
    }

    private static Func<string?, bool> Text(Random random, JsonNode input)
    {
        static string Upper(string? text) => text?.Replace("ß", "ss").ToUpperInvariant() ?? "";
        var (clause, value) =
            (Choose(random, input, "eq dne sw dsw ew dew cont dcont st nst".Split(' ')), Word(random, random.Next(1, 3)));
        input["value"] = value;
        return text => (clause[0] is 'd' or 'n') != clause switch
        {
            "eq" or "dne" => text == value,
            "sw" or "dsw" => Upper(text).StartsWith(Upper(value), StringComparison.Ordinal),
            "ew" or "dew" => Upper(text).EndsWith(Upper(value), StringComparison.Ordinal),
            "cont" or "dcont" => Upper(text).Contains(Upper(value), StringComparison.Ordinal),
            _ => !string.IsNullOrEmpty(text),
        };
    }

    private static Func<decimal?, bool> Number(Random random, JsonNode input, decimal low, params string[] more)
    {
        var (clause, high) =
            (Choose(random, input, ["eq", "dne", "lt", "lte", "gt", "gte", "btwn", "nbtwn", .. more]), low + random.Next(3));
        (input["value1"], input["value2"]) = (low, high);
        return number => Compare(clause, number, low, high);
    }

    private static Func<DateOnly?, bool> Day(Random random, JsonNode input)
    {
        var clause = Choose(random, input, "eq dne lte gte btwn nbtwn st nst lt gt exct".Split(' '));
        var (first, days, ago) = (Today.AddDays(random.Next(-3, 4)), random.Next(4), random.OneIn(2));
        input["date1"] = first.ToString("O", CultureInfo.InvariantCulture);
        input["date2"] = first.AddDays(days).ToString("O", CultureInfo.InvariantCulture);
        (input["days"], input["modifier"]) = (days, ago ? "ago" : "from_now");
        return day => clause is "lt" or "gt" or "exct"
            ? Compare(clause, (day?.DayNumber - Today.DayNumber) * (ago ? -1 : 1), days, days)
            : Compare(clause, day?.DayNumber, first.DayNumber, first.DayNumber + days);
    }

    private static bool Compare(string clause, decimal? number, decimal low, decimal high) => clause switch
    {
        "eq" or "exct" => number == low,
        "dne" => number != low,
        "lt" => number < low,
        "lte" => number <= low,
        "gt" => number > low,
        "gte" => number >= low,
        "btwn" => number >= low && number <= high,
        "nbtwn" => number is null || number < low || number > high,
        _ => number is null == (clause == "nst"),
    };

    private static string Choose(Random random, JsonNode input, params string[] clauses) =>
        (string)(input["clause"] = random.Pick(clauses))!;

    private static string Word(Random random, int length) => string.Concat(Dice.Many(length, () => random.Pick(Syllables)));
}
