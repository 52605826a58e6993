namespace Stickle.Requests;

/// <summary>Endpoint metadata that marks Stickle's own routes.</summary>
internal sealed class OwnRoute;
