namespace ChoquetML.Testing;

/// <summary>A fact that is skipped, visibly, without the reference data.</summary>
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = ReferenceData.SkipReason;
}

/// <summary>A theory that is skipped, visibly, without the reference data.</summary>
internal sealed class ReferenceTheoryAttribute : TheoryAttribute
{
    public ReferenceTheoryAttribute() => Skip = ReferenceData.SkipReason;
}
