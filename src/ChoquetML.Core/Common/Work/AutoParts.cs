namespace ChoquetML.Core.Common.Work;

/// <summary>The parts of the self-tuning method that the ablation study switches off, one at a time.</summary>
[Flags]
internal enum AutoParts
{
    None = 0,
    JointEffects = 1,
    LearnedGaps = 2,
    LearnedWeights = 4,
    Pairs = 8,
    Logarithm = 16,
    EqualRows = 32,
    Squares = 64,
    Subsets = 128,
}
