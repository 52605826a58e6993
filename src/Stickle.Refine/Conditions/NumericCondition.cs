using System.Globalization;
using System.Linq.Expressions;
using Stickle.Refine.Matching;

namespace Stickle.Refine;

/// <summary>Filters by a number.</summary>
/// <param name="id">What blueprints hold.</param>
public class NumericCondition(string id) : RefineCondition(id)
{
    private bool? _allowFloats;

    internal bool CountsRows { get; set; }

    /// <inheritdoc/>
    protected override string TypeName => "numeric";

    /// <inheritdoc/>
    protected override bool UsesAttribute => true;

    /// <summary>Whether users may enter fractions. By default they may unless the attribute is a whole number.</summary>
    public NumericCondition AllowFloats(bool allow = true)
    {
        _allowFloats = allow;
        return this;
    }

    /// <inheritdoc/>
    protected override bool Accepts(Type attributeType) =>
        attributeType is { IsEnum: false } && Type.GetTypeCode(attributeType) is >= TypeCode.SByte and <= TypeCode.Decimal;

    /// <inheritdoc/>
    protected override IEnumerable<Clause> StandardClauses() =>
    [
        .. new Clause[]
        {
            new(Clauses.EqualTo, "Is Equal To"),
            new(Clauses.NotEqualTo, "Is Not Equal To"),
            new(Clauses.GreaterThan, "Is Greater Than"),
            new(Clauses.GreaterThanOrEqualTo, "Is At Least"),
            new(Clauses.LessThan, "Is Less Than"),
            new(Clauses.LessThanOrEqualTo, "Is At Most"),
        }.Select(clause => clause.RequiresInputs("value1")),
        .. new Clause[] { new(Clauses.Between, "Is Between"), new(Clauses.NotBetween, "Is Not Between") }.Select(clause => clause
            .RequiresInputs("value1", "value2")
            .WithRule(
                "value2", input => input.Number("value1") <= input.Number("value2"), "The upper value is below the lower one.")),
        .. CountsRows ? [] : PresenceClauses(),
    ];

    /// <inheritdoc/>
    protected override CriterionInput ModifyUserInput(CriterionInput input)
    {
        ArgumentNullException.ThrowIfNull(input);

        // A lone number is as often written under "value".
        return !input.Has("value1") && input.Has("value") ? input.With("value1", input.Member("value")) : input;
    }

    /// <inheritdoc/>
    protected override ValueTask<Match> ApplyAsync(CriterionInput input, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new(Clauses.Apply(input.Clause, clause => clause switch
        {
            Clauses.Set => Path!.IsSet,
            Clauses.Between => Match.All(
                Compare(ExpressionType.GreaterThanOrEqual, input.Number("value1")!.Value),
                Compare(ExpressionType.LessThanOrEqual, input.Number("value2")!.Value)),
            _ => Compare(
                clause switch
                {
                    Clauses.GreaterThan => ExpressionType.GreaterThan,
                    Clauses.GreaterThanOrEqualTo => ExpressionType.GreaterThanOrEqual,
                    Clauses.LessThan => ExpressionType.LessThan,
                    Clauses.LessThanOrEqualTo => ExpressionType.LessThanOrEqual,
                    _ => ExpressionType.Equal,
                },
                input.Number("value1")!.Value),
        }));
    }

    private protected override InputField? StandardInput(string name) => base.StandardInput(name) switch
    {
        { Kind: InputKind.Number } field when CountsRows => field with { Kind = InputKind.WholeNumber, Min = 0 },
        { Kind: InputKind.Number } field when !(_allowFloats ?? (Path is null || !IsWhole(Path.Type))) =>
            field with { Kind = InputKind.WholeNumber },
        var field => field,
    };

    private static bool IsWhole(Type type) => Type.GetTypeCode(type) < TypeCode.Single;

    // In the column's own type where the number has one, so that an index serves.
    private static object InTypeOf(Type column, decimal number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        try
        {
            return !IsWhole(column) ? Convert.ChangeType(text, column, CultureInfo.InvariantCulture)
                : number % 1 == 0 ? Convert.ChangeType(number, column, CultureInfo.InvariantCulture)
                : (double)number;
        }
        catch (OverflowException)
        {
            return (double)number;
        }
    }

    private Match Compare(ExpressionType comparison, decimal number)
    {
        var value = InTypeOf(Path!.Type, number);
        return Path.Passes(
            Expression.MakeBinary(comparison, Path.As(value.GetType()), AttributePath.Parameter(value, value.GetType())));
    }
}
