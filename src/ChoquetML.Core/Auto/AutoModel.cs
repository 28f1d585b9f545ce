using ChoquetML.Core.Gaps;
using ChoquetML.Core.Levels;
using ChoquetML.Core.Models;
using ChoquetML.Core.Neighbors;

namespace ChoquetML.Core.Auto;

/// <summary>What the self-tuning fit learns. Immutable.</summary>
internal sealed class AutoModel : IFittedModel
{
    private const int ListedNeighbors = 80;

    private readonly TuningObjective _objective;
    private readonly LearnedDistance _distance;

    // Predicting needs no search, so these are made when neighbours are first asked for.
    private readonly Lazy<StripSearch> _index;
    private readonly Lazy<double[]> _weights;

    public AutoModel(DistinctRows distinct, TuningObjective objective, RowCoder coder, Jury jury, FitReport report)
    {
        Distinct = distinct;
        Coder = coder;
        Jury = jury;
        Report = report;
        Recipe = Recipe.For(Training.Outcomes, objective);
        _objective = objective;
        _distance = new LearnedDistance(
            coder,
            jury.Panel.Parts.Space,
            jury.Panel.MeasureFor(jury.Blend.Shares, coder.Coders.Length)
        );
        _index = new Lazy<StripSearch>(() => _distance.Index(Training.Values));
        _weights = new Lazy<double[]>(distinct.Weights);
    }

    public ModelKind Kind => ModelKind.Auto;

    public TrainingRows Training => Distinct.Training;

    public FitReport Report { get; }

    public int NumberOfNeighbors => Math.Min(ListedNeighbors, Training.Outcomes.Count);

    public TieRule Ties => TieRule.All;

    public IModelDistance Distance => _distance;

    public IRowSearch TrainingSearch => Index;

    public StripSearch Index => _index.Value;

    public DistinctRows Distinct { get; }

    /// <summary>The weight that each distinct row had in the fit.</summary>
    public double[] FitWeights => _weights.Value;

    public Recipe Recipe { get; }

    public RowCoder Coder { get; }

    public Jury Jury { get; }

    /// <summary>Restores a model. Nothing is fitted again: the saved rows are only put through the saved curves.</summary>
    public static AutoModel Read(ModelReader reader, TrainingRows training)
    {
        var objective = reader.Choice<TuningObjective>("objective");
        var distinct = DistinctRows.Of(training);
        var coder = RowCoder.Read(reader, training.Categorical);
        var jury = Jury.Read(
            reader,
            Recipe.For(training.Outcomes, objective),
            distinct,
            coder.Code(distinct.Values(), Execution.Serial)
        );
        return new AutoModel(distinct, objective, coder, jury, FitReport.Read(reader));
    }

    public IPredictor CreatePredictor() => new AutoPredictor(this);

    public void Write(ModelWriter writer)
    {
        writer.Choice(_objective);
        Coder.Write(writer);
        Jury.Write(writer);
        Report.Write(writer);
    }
}
