namespace Stickle;

/// <summary>How an attribute's number is shown. It has no effect on what is stored or on filters.</summary>
public enum StickleFormat
{
    /// <summary>As it is.</summary>
    None,

    /// <summary>As an amount of money.</summary>
    Currency,

    /// <summary>As a percentage of one: 0.25 is 25%.</summary>
    Percent,
}
