using System.Diagnostics;
using Stickle.Filters;
using Stickle.Storage;

namespace Stickle.Translation;

/// <summary>A number in SQL. A mean stays a fraction and is compared by cross-multiplying, so nothing is ever rounded.</summary>
internal sealed class Measure
{
    private readonly Sql _numerator;
    private readonly Sql? _denominator;

    // Null for a count, which plain integer arithmetic serves faster.
    private readonly SqlDialect? _exact;

    private Measure(Sql numerator, Sql? denominator, SqlDialect? exact) =>
        (_numerator, _denominator, _exact) = (numerator, denominator, exact);

    /// <summary>The numerator and the denominator as text, which holds any number exactly.</summary>
    public Sql Columns => $"CAST({_numerator} AS text), CAST({_denominator ?? Sql.Raw("1")} AS text)";

    public static Measure Count(Sql count) => new(count, null, null);

    public static Measure Exact(Sql number, SqlDialect dialect) => new(number, null, dialect);

    public static Measure Mean(Sql sum, Sql count, SqlDialect dialect) => new(sum, count, dialect);

    /// <summary>
    /// Whether the measure has moved from <paramref name="compareTo"/> as the delta says, by a size that passes the test.
    /// </summary>
    public Sql Moved(Measure compareTo, DeltaNode node, SqlDialect dialect)
    {
        var size = node.Delta switch
        {
            Delta.Increased => Minus(compareTo),
            Delta.Decreased => compareTo.Minus(this),
            Delta.Changed => Minus(compareTo).Abs(),
            _ => throw new UnreachableException(),
        };
        var moved = size.Passes(new(NumberOperator.GreaterThan, 0));
        return node.Test is not { } test
            ? moved
            : (Sql)$"{moved} AND {(node.Percent ? size.PercentOf(compareTo.Abs(), dialect) : size).Passes(test)}";
    }

    public Sql Passes(NumberTest test) => test.Operator switch
    {
        NumberOperator.EqualTo => Compare("=", test.Value, WholeOrImpossible),
        NumberOperator.NotEqualTo => Compare("<>", test.Value, WholeOrImpossible),
        NumberOperator.GreaterThan => Compare(">", test.Value, Math.Floor),
        NumberOperator.GreaterThanOrEqualTo => Compare(">=", test.Value, Math.Ceiling),
        NumberOperator.LessThan => Compare("<", test.Value, Math.Ceiling),
        NumberOperator.LessThanOrEqualTo => Compare("<=", test.Value, Math.Floor),
        NumberOperator.Between => (Sql)$"{Compare(">=", test.Value, Math.Ceiling)} AND {Compare("<=", test.Upper, Math.Floor)}",
        _ => throw new UnreachableException(),
    };

    private static decimal WholeOrImpossible(decimal value) => decimal.IsInteger(value) ? value : long.MinValue;

    private Sql Compare(string comparison, decimal value, Func<decimal, decimal> toWhole) => _exact is null
        ? (Sql)$"{_numerator} {Sql.Raw(comparison)} {(long)Math.Clamp(toWhole(value), long.MinValue, long.MaxValue)}"
        : _exact.Compare(_numerator, Sql.Raw(comparison), Times(Sql.Value(value), _denominator));

    private Measure Minus(Measure other) => _exact is null
        ? Count($"({_numerator} - {other._numerator})")
        : new(
            _exact.Subtract(Times(_numerator, other._denominator), Times(other._numerator, _denominator)),
            _denominator is null ? null : Times(_denominator, other._denominator),
            _exact);

    // Cross-multiplied, a positive share of zero is above every number.
    private Measure PercentOf(Measure whole, SqlDialect dialect)
    {
        var hundredfold = dialect.Multiply(_numerator, $"100");
        return new(Times(hundredfold, whole._denominator), Times(whole._numerator, _denominator), dialect);
    }

    private Measure Abs() => new(_exact?.Abs(_numerator) ?? (Sql)$"abs({_numerator})", _denominator, _exact);

    private Sql Times(Sql number, Sql? factor) => factor is null ? number : _exact!.Multiply(number, factor);
}
