namespace Stickle.Import;

/// <summary>How far a stage has come: in bytes of the file, or in rows while <see cref="ImportStage.Storing"/>.</summary>
internal readonly record struct ImportProgress(ImportStage Stage, long Done, long Total);

/// <summary>The stages of an import, in order. Only the last one writes.</summary>
internal enum ImportStage
{
    Surveying,
    Checking,
    Storing,
}
