namespace Stickle.Models;

/// <summary>
/// Something that the app states about an entity class in code. Each is a service, read by the feature that it is for.
/// </summary>
internal abstract record ModelSetting(Type EntityType);
