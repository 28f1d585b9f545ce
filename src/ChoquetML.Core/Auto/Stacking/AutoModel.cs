using ChoquetML.Core.Auto.MetricLearning;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>What the self-tuning fit learns. Immutable.</summary>
internal sealed class AutoModel : IFittedModel
{
    private const int ListedNeighbors = 80;

    // In nanoseconds.
    private const double CostOfGap = 0.15;
    private const double CostOfRow = 2;
    private const double CostOfCurve = 20;
    private const double CostOfSlot = 30;

    private const int CurvesOfSubset = 5;
    private const int SampledVectors = 100;

    private readonly LearnedDistance _distance;

    // Predicting needs no search, so these are made when neighbours are first asked for.
    private readonly Lazy<StripSearch> _index;
    private readonly Lazy<double[]> _weights;

    public AutoModel(DistinctRows distinct, TuningObjective objective, RowCoder coder, StackedModel stack, FitReport report)
    {
        Distinct = distinct;
        Coder = coder;
        Stack = stack;
        Report = report;
        Response = Response.For(Training.Outcomes, objective);
        Objective = objective;
        var measure = stack.Learners.MeasureFor(stack.Blend.Shares, coder.Owners);
        _distance = new LearnedDistance(coder, stack.Learners.Parts.Space, measure);
        _index = new Lazy<StripSearch>(() => _distance.Index(Training.Values));
        _weights = new Lazy<double[]>(distinct.Weights);
        GapCorrections = new(feature => GapCorrection.Fit(this, feature));
    }

    public ModelKind Kind => ModelKind.Auto;

    public TrainingRows Training => Distinct.Training;

    public FitReport Report { get; }

    public int NumberOfNeighbors => Math.Min(ListedNeighbors, Training.Outcomes.Count);

    public TieRule Ties => TieRule.All;

    public IModelDistance Distance => _distance;

    public IRowSearch TrainingSearch => Index;

    public QueryCosts Costs
    {
        get
        {
            var parts = Stack.Learners.Parts;
            double ofRow = CostOfRow + (CostOfGap * parts.Space.Count);
            int curves = parts.Effects.Sum(own =>
                own.Curves.Length + (2 * own.Joint.Length) + (CurvesOfSubset * own.Random.Count)
            );
            double slots = Training.Vectors.Sum(own =>
                own.Vectors.Take(SampledVectors).Select(vector => vector.Slots.Length).DefaultIfEmpty().Average()
            );
            double ofProcesses = parts.Processes.Sum(process => process.ScratchLength) * ofRow;
            double prediction = ofProcesses + ((parts.Space.Count + curves) * CostOfCurve) + (CostOfSlot * slots);
            return new QueryCosts(prediction, Training.Outcomes.Count * ofRow);
        }
    }

    public IFittedModel StandIn => this;

    public IEnumerable<(int[] Columns, double Share)> Subsets =>
        Stack
            .Learners.Parts.Interactions.Where(mass => mass.Features.Length > 1)
            .OrderByDescending(mass => mass.Share)
            .Select(mass => (mass.Features.Select(Coder.Groups.First).Order().ToArray(), mass.Share));

    public TuningObjective Objective { get; }

    public bool FavorsRareClasses => Stack.ClassFactors.Distinct().Count() > 1;

    public StripSearch Index => _index.Value;

    public DistinctRows Distinct { get; }

    /// <summary>The weight that each distinct row had in the fit.</summary>
    public double[] FitWeights => _weights.Value;

    public Response Response { get; }

    public RowCoder Coder { get; }

    public StackedModel Stack { get; }

    /// <summary>For a query that lies past several times, the first counts.</summary>
    public Forecast[] Forecasts { get; private init; } = [];

    public TimeColumn[] TestedTimes => field ??= Array.ConvertAll(Forecasts, forecast => forecast.Time);

    /// <summary>For each distinct feature, fitted when a query first lacks it.</summary>
    public Memo<int, GapCorrection?> GapCorrections { get; }

    /// <summary>False for models from before format 4, which keep their scores.</summary>
    public bool CorrectsGaps { get; private init; } = true;

    /// <summary>Restores a model. Nothing is fitted again: the saved rows are only put through the saved curves.</summary>
    public static AutoModel Read(ModelReader reader, TrainingRows training)
    {
        var objective = reader.Choice<TuningObjective>("objective");
        var distinct = DistinctRows.Of(training);
        var coder = RowCoder.Read(reader, training);
        var response = Response.For(training.Outcomes, objective);
        var stack = StackedModel.Read(reader, response, distinct, coder);
        return new AutoModel(distinct, objective, coder, stack, FitReport.Read(reader))
        {
            CorrectsGaps = reader.Version > 3 && reader.Flag("gaps"),
            Forecasts =
                reader.Version < 4 ? [] : reader.List("forecasts", training.Times.Length, () => Forecast.Read(reader, training)),
        };
    }

    /// <summary>This model with forecasts, and a note on each.</summary>
    public AutoModel With(Forecast[] forecasts)
    {
        var report = Report with { Choices = [.. Report.Choices, .. forecasts.Select(AutoNotes.Describe)] };
        return forecasts.Length == 0 ? this : new(Distinct, Objective, Coder, Stack, report) { Forecasts = forecasts };
    }

    public Backtest BacktestOf(TimeColumn time) => Forecasts.First(forecast => forecast.Time.Column == time.Column).Backtest;

    public bool CanLeaveOut(int row) => Stack.LeftOut.PlaceOf(Distinct.Members.GroupOf[row]) >= 0;

    /// <summary>The truth of a row that can be left out, less its answer without itself.</summary>
    public double[] ResidualOf(int row)
    {
        double[] residual = new double[Response.Width];
        var (place, value) = Response.TruthOf(Training.Outcomes.Values[row]);
        residual[place] = value;
        Vectors.AddScaled(residual, -1, Stack.LeftOut.Answers[Stack.LeftOut.PlaceOf(Distinct.Members.GroupOf[row])]);
        return residual;
    }

    public double[] EffectsOf(ReadOnlySpan<float> row, int column)
    {
        int feature = Coder.Groups.GroupOf[column];
        if (feature < 0)
        {
            return [];
        }

        double[] own = Training.VectorsOf(column) is null
            ? Stack.Learners.EffectsOf(feature, Coder.LevelOf(row, feature))
            : Stack.Learners.EffectsOf(feature, Coder.Code(row), Coder);
        double[] effects = [.. Enumerable.Repeat(double.NaN, Training.Outcomes.ClassCount)];
        foreach (var (slot, effect) in Response.Slots.Zip(own))
        {
            effects[slot] = effect / Coder.Groups.Size(feature);
        }

        return effects;
    }

    public IPredictor CreatePredictor() => new AutoPredictor(this);

    public void Write(ModelWriter writer)
    {
        writer.Choice(Objective);
        Coder.Write(writer);
        Stack.Write(writer);
        Report.Write(writer);
        writer.Flag(CorrectsGaps);
        writer.List(Forecasts, forecast => forecast.Write(writer, Training));
    }
}
