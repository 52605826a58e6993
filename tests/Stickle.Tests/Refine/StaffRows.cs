using System.Globalization;

namespace Stickle.Tests.Refine;

/// <summary>Employees 1 to 6 are of tenant 1, and 7 of tenant 2. Today is 15 June 2026.</summary>
internal static class StaffRows
{
    public static readonly Guid Cobol = new("0a1b2c3d-0000-4000-8000-00000000c0b0");

    public static IEnumerable<object> Create(Db kind)
    {
        Skill cobol = new() { Id = Cobol, Name = "COBOL" }, sql = new() { Name = "SQL" };
        Employee[] all =
        [
            new() { Id =
                1, Name = "Aaron", BranchId = 10, StartYear = 2020, Salary = 9.5m, Remote = true, Skills = { cobol, sql } },
            new() { Id =
                2, Name = "ÉMILE Straße", BranchId = 14, StartYear = 2026, Salary = 10.25m, Remote = false, Skills = { sql } },
            new() { Id = 3, Name = "Sean 100%_\\", BranchId = 21, StartYear = 2026, Salary = 100, Contract = Contract.PartTime },
            new() { Id = 4, Name = "ΟΔΥΣΣΕΥΣ 𐐀", BranchId = 10, StartYear = 2018, Salary = -3, Remote = true, Rating = 0.1f },
            new() { Id = 5, Name = "", Contract = Contract.Intern, FormerContract = Contract.PartTime, ManagerId = 1 },
            new() { Id = 6, ManagerId = 3, FormerContract = Contract.Intern },
            new() { Id = 7, TenantId = 2, Name = "Sean Abbot", BranchId = 14, StartYear = 2020 },
        ];
        string[] instants =
        [
            "2020-03-01T05:59:59.9Z", "2020-03-01T06:00:00Z", "2020-03-02T05:59:59Z", "2020-03-02T06:00:00Z",
            "2020-02-29T23:59:59Z"
        ];
        int[] reviewInDays = [0, 3, 4, -4, -200];
        foreach (var (index, employee) in all.Take(5).Index())
        {
            employee.At(
                DateTimeOffset.Parse(instants[index], CultureInfo.InvariantCulture), kind, hours: index % 2 == 0 ? 13 : -11);
            employee.ReviewOn = new DateOnly(2026, 6, 15).AddDays(reviewInDays[index]);
        }

        all[0].Events.AddRange(Event("click", 1), Event("click", 2), Event("click", 30), Event("click", 300));
        all[1].Events.AddRange(Event("click", 1), Event("click", 2), Event("click", 3), Event("click", 400), Event("link", 5));
        all[2].Events.AddRange(Event("click", 500), Event("link", 1));
        return
        [
            new Branch { Id = 10, Name = "Dallas", Floors = 2, Latitude = 32.78, Longitude = -96.80 },
            new Branch { Id = 14, Name = "Chicago", Floors = 9, Latitude = 41.88, Longitude = -87.63 },
            new Branch { Id = 21, Name = "Atlanta", Floors = 1, Latitude = 33.75, Longitude = -84.39 },
            .. all,
        ];
    }

    /// <summary>
    /// Npgsql writes no offset but zero. SQLite keeps it, so there the texts are not in the order of their instants.
    /// </summary>
    public static void At(this Employee employee, DateTimeOffset instant, Db kind, int hours)
    {
        (employee.ClockedIn, employee.Stamp) = (instant.UtcDateTime, instant.ToUnixTimeSeconds());
        employee.SeenAt = employee.PackedAt = kind == Db.Sqlite ? instant.ToOffset(TimeSpan.FromHours(hours)) : instant;
        employee.WallClock = TimeZoneInfo.ConvertTimeBySystemTimeZoneId(instant, "America/Chicago").DateTime;
    }

    public static Event Event(string type, int daysAgo) => new()
    {
        Type = type,
        CreatedAt = TestApp.Noon.UtcDateTime.AddDays(-daysAgo),
        HappenedOn = new DateOnly(2020, 1, 1).AddDays(daysAgo),
    };
}
