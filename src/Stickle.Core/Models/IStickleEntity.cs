namespace Stickle;

/// <summary>
/// Marks an EF entity whose behaviour Stickle tracks. Its key is one property: an <see cref="int"/>,
/// a <see cref="long"/>, a <see cref="Guid"/> or a <see cref="string"/>.
/// </summary>
public interface IStickleEntity;
