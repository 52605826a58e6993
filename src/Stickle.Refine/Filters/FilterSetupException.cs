namespace Stickle.Refine.Filters;

/// <summary>The developer has configured a filter wrongly.</summary>
internal sealed class FilterSetupException(string message) : InvalidOperationException(message);
