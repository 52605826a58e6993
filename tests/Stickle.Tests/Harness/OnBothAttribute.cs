using System.Reflection;
using Xunit.Sdk;

namespace Stickle.Tests;

public enum Db
{
    Sqlite,
    Postgres,
}

/// <summary>Runs a theory on each database, which is its first argument. Any values given follow it.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class OnBothAttribute(params object?[] values) : DataAttribute
{
    public override IEnumerable<object?[]> GetData(MethodInfo testMethod) =>
        Enum.GetValues<Db>().Select(db => (object?[])[db, .. values]);
}
