namespace Stickle.Refine;

/// <summary>The ids of the standard clauses. Each one that denies another also matches the rows that have no value.</summary>
public static class Clauses
{
    /// <summary>Is the value, the day or the option.</summary>
    public const string EqualTo = "eq";

    /// <summary>Denies <see cref="EqualTo"/>.</summary>
    public const string NotEqualTo = "dne";

    /// <summary>Is not null, and for text not empty.</summary>
    public const string Set = "st";

    /// <summary>Denies <see cref="Set"/>.</summary>
    public const string NotSet = "nst";

    /// <summary>Is true.</summary>
    public const string True = "true";

    /// <summary>Is false.</summary>
    public const string False = "false";

    /// <summary>Is less than a number; for a date, less than some days ago or from now.</summary>
    public const string LessThan = "lt";

    /// <summary>Is at most a number; for a date, on or before a day.</summary>
    public const string LessThanOrEqualTo = "lte";

    /// <summary>Is greater than a number; for a date, more than some days ago or from now.</summary>
    public const string GreaterThan = "gt";

    /// <summary>Is at least a number; for a date, on or after a day.</summary>
    public const string GreaterThanOrEqualTo = "gte";

    /// <summary>Lies between two numbers or days, both included.</summary>
    public const string Between = "btwn";

    /// <summary>Denies <see cref="Between"/>.</summary>
    public const string NotBetween = "nbtwn";

    /// <summary>Is exactly some days ago or from now.</summary>
    public const string Exactly = "exct";

    /// <summary>Has a related row.</summary>
    public const string Exists = "exst";

    /// <summary>Denies <see cref="Exists"/>.</summary>
    public const string DoesNotExist = "dexst";

    /// <summary>Is one of the options.</summary>
    public const string In = "in";

    /// <summary>Denies <see cref="In"/>.</summary>
    public const string NotIn = "nin";

    /// <summary>Contains the text, in any case.</summary>
    public const string Contains = "cont";

    /// <summary>Denies <see cref="Contains"/>.</summary>
    public const string DoesNotContain = "dcont";

    /// <summary>Starts with the text, in any case.</summary>
    public const string StartsWith = "sw";

    /// <summary>Ends with the text, in any case.</summary>
    public const string EndsWith = "ew";

    /// <summary>Denies <see cref="StartsWith"/>.</summary>
    public const string DoesNotStartWith = "dsw";

    /// <summary>Denies <see cref="EndsWith"/>.</summary>
    public const string DoesNotEndWith = "dew";

    /// <summary>The clause that this one denies, if it denies one.</summary>
    internal static string? Denied(string? clause) => clause switch
    {
        NotEqualTo => EqualTo,
        NotSet => Set,
        NotBetween => Between,
        DoesNotExist => Exists,
        NotIn => In,
        DoesNotContain => Contains,
        DoesNotStartWith => StartsWith,
        DoesNotEndWith => EndsWith,
        _ => null,
    };

    /// <summary>The match of a clause, given the matches of the clauses that deny nothing.</summary>
    internal static Match Apply(string clause, Func<string, Match> positive) =>
        Denied(clause) is { } denied ? Match.Not(positive(denied)) : positive(clause);
}
