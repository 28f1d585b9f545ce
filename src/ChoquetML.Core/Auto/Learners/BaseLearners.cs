using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.MetricLearning;
using ChoquetML.Core.Auto.MixedEffects;

namespace ChoquetML.Core.Auto.Learners;

/// <summary>Base learners, and each training row's answers had that row been left out.</summary>
internal sealed record FittedLearners(BaseLearners Learners, RowMatrix<double> LeftOut);

/// <summary>
/// The base learners of the stack, which users know as its opinions. Each gives a probability for every class, or one number.
/// </summary>
internal abstract class BaseLearners(LearnerParts parts)
{
    private readonly Lazy<Curve[][]> _mainEffects = new(() => Array.ConvertAll(parts.Effects, model => model.MainEffects()));

    public LearnerParts Parts => parts;

    public abstract OpinionKind[] Kinds { get; }

    /// <summary>The number of answers of each learner.</summary>
    public abstract int Width { get; }

    /// <summary>The effects' outputs, then those of each Gaussian process, and last the steps.</summary>
    public int RawCount => (parts.Effects.Length * (1 + parts.Processes.Length)) + 1;

    protected Curve[][] MainEffects => _mainEffects.Value;

    /// <summary>The model's measure: the sum of what its parts weigh the features by, each as far as it moves the predictions.</summary>
    public LearnedMeasure MeasureFor(double[] learnerShares, int[] owners) =>
        new(
            parts.Space,
            [.. parts.Processes.Zip(SharesOfProcesses(learnerShares), (process, share) => (process.Kernel.Weights, share))],
            parts.Interactions,
            owners
        );

    public abstract void ToAnswers(ReadOnlySpan<double> raw, Span<double> answers);

    /// <summary>What one feature's level adds to each answer of the effects; NaN where an answer has no effect of its own.</summary>
    public double[] EffectsOf(int feature, double level) =>
        AsAnswers(Array.ConvertAll(MainEffects, curves => curves[feature].At(level)));

    /// <summary>The same for a vector feature, which acts by its identity, its components and its slots.</summary>
    public double[] EffectsOf(int feature, CodedRow row, RowCoder coder)
    {
        bool IsOwn(int level) => coder.Owners[level] == feature;
        double SumOf(AdditiveModel model, Curve[] curves) =>
            Enumerable.Range(0, curves.Length).Where(IsOwn).Sum(level => curves[level].At(row.Levels[level]))
            + model
                .Joint.Where(joint => IsOwn(joint.First.Feature) && IsOwn(joint.Second.Feature))
                .Sum(joint => joint.At(row.Levels))
            + model
                .Random.Vectors.Where(words => coder.Groups.GroupOf[coder.Vectors[words.Vector].Source.Column] == feature)
                .Sum(words => words.At(row));
        return AsAnswers([.. parts.Effects.Zip(MainEffects, SumOf)]);
    }

    public virtual void Write(ModelWriter writer) => parts.Write(writer);

    /// <summary>These learners, with the answers for their raw leave-one-out outputs, which come a column for each.</summary>
    public FittedLearners With(double[][] rawColumns)
    {
        var answers = new RowMatrix<double>(rawColumns[0].Length, Kinds.Length * Width);
        double[] raw = new double[RawCount];
        for (int row = 0; row < answers.Rows; row++)
        {
            for (int column = 0; column < rawColumns.Length; column++)
            {
                raw[column] = rawColumns[column][row];
            }

            ToAnswers(raw, answers[row]);
        }

        return new FittedLearners(this, answers);
    }

    /// <summary>Turns what is added to each output of the effects into what is added to each of their answers.</summary>
    protected abstract double[] AsAnswers(double[] effects);

    /// <summary>How much each Gaussian process counts, given the shares of the learners. They sum to 1.</summary>
    protected abstract double[] SharesOfProcesses(double[] learnerShares);
}

/// <summary>Gives the base learners' predictions for one row after another, on one thread.</summary>
internal sealed class BasePredictor(BaseLearners learners)
{
    private readonly double[] _point = new double[learners.Parts.Space.Count];
    private readonly double[] _raw = new double[learners.RawCount];
    private readonly double[] _scratch = new double[learners.Parts.Processes.Max(process => process.ScratchLength)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(CodedRow row, Span<double> answers)
    {
        int outputs = learners.Parts.Effects.Length;
        for (int output = 0; output < outputs; output++)
        {
            _raw[output] = learners.Parts.Effects[output].At(row);
        }

        learners.Parts.Space.Place(row.Levels, _point);
        for (int set = 0; set < learners.Parts.Processes.Length; set++)
        {
            learners.Parts.Processes[set].Predict(_point, _scratch, _raw.AsSpan((set + 1) * outputs, outputs));
        }

        _raw[^1] = learners.Parts.Steps.At(row);
        learners.ToAnswers(_raw, answers);
    }
}

/// <summary>What the base learners are made of, for classes and for numbers alike.</summary>
/// <param name="Effects">One for each output.</param>
/// <param name="Processes">The first are on the labels; further ones are on what the effects leave over.</param>
/// <param name="Interactions">The features that act together.</param>
internal sealed record LearnerParts(Space Space, AdditiveModel[] Effects, GaussianProcess[] Processes, SubsetMass[] Interactions)
{
    // A subset is chosen among so many that it counts as this many tuned values.
    private const int ValuesOfSubset = 10;

    // An axis is centred and scaled, and one of its values is that of an unknown category.
    private const int FixedValuesOfTrait = 3;

    /// <summary>In regression, subsets with bins of numbers. They explain the same residuals as the second Gaussian process.</summary>
    public RandomEffects Steps { get; init; } = RandomEffects.None;

    /// <summary>About how many values were tuned with all labels in sight, which leaving one row out does not undo.</summary>
    public int TunedValues =>
        Space.Count
        + Space
            .Axes.Where(axis => axis.Kind == AxisKind.Effect)
            .Sum(axis => Math.Max(0, axis.Curve.Values.Distinct().Count() - FixedValuesOfTrait))
        + Interactions.Length
        + (
            ValuesOfSubset
            * Effects.SelectMany(model => model.Random.Cells).Concat(Steps.Cells).Count(cells => cells.Partitions.Length > 1)
        );

    public static LearnerParts Read(ModelReader reader, RowCoder coder, double[][] levels, int outputs, int processCount)
    {
        var space = Space.Read(reader, levels.Length);
        var points = space.Place(levels);
        AdditiveModel[] effects = [.. Enumerable.Range(0, outputs).Select(_ => AdditiveModel.Read(reader, coder))];
        var processes = Enumerable
            .Range(0, processCount)
            .Select(_ => GaussianProcess.Read(reader, space, points, outputs))
            .ToArray();
        var interactions = SubsetMass.Read(reader, coder.Groups.Count);
        return new LearnerParts(space, effects, processes, interactions) { Steps = RandomEffects.Read(reader, coder) };
    }

    public void Write(ModelWriter writer)
    {
        Space.Write(writer);
        Array.ForEach(Effects, effect => effect.Write(writer));
        Array.ForEach(Processes, process => process.Write(writer));
        writer.List(Interactions, mass => mass.Write(writer));
        Steps.Write(writer);
    }
}
