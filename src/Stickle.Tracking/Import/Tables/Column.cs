namespace Stickle.Import;

/// <summary>A column of a CSV file, or a key of a JSON file's objects.</summary>
internal sealed class Column(int index, string name, bool isPath = false)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    /// <summary>The name as it is matched.</summary>
    public string Key { get; } = KeyOf(name);

    /// <summary>Whether an option asked for this path into a nested object, such as <c>properties.revenue</c>.</summary>
    public bool IsPath { get; } = isPath;

    public ColumnProfile Profile { get; } = new();

    /// <summary>The same for <c>Customer ID</c>, <c>customerId</c> and <c>customer_id</c>.</summary>
    public static string KeyOf(string name) =>
        string.Concat(Cell.Normalize(name).Where(char.IsLetterOrDigit)).ToLowerInvariant() is { Length: > 0 } key ? key : name;
}
