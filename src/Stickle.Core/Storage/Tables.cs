using Stickle.Models;

namespace Stickle.Storage;

/// <summary>The tables about subjects with one type of key.</summary>
internal sealed class SubjectTables(KeyType keyType, Func<string, Sql> name)
{
    public KeyType KeyType => keyType;

    public Sql Subjects { get; } = name("subjects");

    public Sql Events { get; } = name("events");

    public Sql Identities { get; } = name("identities");

    public Sql Sessions { get; } = name("sessions");

    public Sql Daily { get; } = name("daily");

    /// <summary>Exists only where the provider has <see cref="StorageProvider.RunningTotals"/>.</summary>
    public Sql Totals { get; } = name("totals");

    public Sql Attributes { get; } = name("attributes");

    public Sql AttributeHistory { get; } = name("attribute_history");

    public Sql SegmentMembers { get; } = name("segment_members");

    public Sql SegmentHistory { get; } = name("segment_history");

    public Sql Touches { get; } = name("touches");

    public Sql Outbox { get; } = name("outbox");
}

/// <summary>The names of Stickle's tables in one database.</summary>
internal sealed class Tables(string prefix, Func<KeyType, string> suffix)
{
    private readonly Dictionary<KeyType, SubjectTables> _byKey = Enum.GetValues<KeyType>()
        .ToDictionary(key => key, key => new SubjectTables(key, name => Sql.Raw(prefix + name + suffix(key))));

    public Sql Migrations { get; } = Sql.Raw(prefix + "migrations");

    public Sql Settings { get; } = Sql.Raw(prefix + "settings");

    public Sql Models { get; } = Sql.Raw(prefix + "models");

    public Sql Metrics { get; } = Sql.Raw(prefix + "metrics");

    public Sql Segments { get; } = Sql.Raw(prefix + "segments");

    public Sql FilterStates { get; } = Sql.Raw(prefix + "filter_states");

    public Sql StoredFilters { get; } = Sql.Raw(prefix + "stored_filters");

    public Sql Statistics { get; } = Sql.Raw(prefix + "statistics");

    public Sql AttributeStatistics { get; } = Sql.Raw(prefix + "attribute_statistics");

    public Sql Tombstones { get; } = Sql.Raw(prefix + "tombstones");

    public Sql Memberships { get; } = Sql.Raw(prefix + "memberships");

    public Sql Refreshes { get; } = Sql.Raw(prefix + "refreshes");

    public Sql Losses { get; } = Sql.Raw(prefix + "losses");

    public Sql JobRuns { get; } = Sql.Raw(prefix + "job_runs");

    public Sql Leases { get; } = Sql.Raw(prefix + "leases");

    /// <summary>Whether a row's metric belongs to this model.</summary>
    public Sql MetricOf(StoredModel model) => $"metric IN (SELECT id FROM {Metrics} WHERE model = {model.Id})";

    public SubjectTables For(StoredModel model) => For(model.KeyType);

    public SubjectTables For(KeyType keyType) => _byKey[keyType];
}
