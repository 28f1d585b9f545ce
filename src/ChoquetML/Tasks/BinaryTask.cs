namespace ChoquetML.Tasks;

/// <summary>A <see cref="bool"/> label; the probability of true, its log-odds, and whether it is above a threshold.</summary>
internal sealed record BinaryTask(float Level = BinaryTask.DefaultThreshold) : LabelledTask
{
    public const float DefaultThreshold = 0.5f;

    // The evaluator skips scores that are not finite, so a probability counts as no nearer than this to 0 or 1.
    private const double LeastProbability = 1e-7;

    public const int TrueClass = 1;

    public override string ScoreKind => "BinaryClassification";

    public override DecisionThreshold Threshold => new(TrueClass, Level);

    protected override TaskTag Tag => TaskTag.Binary;

    public static BinaryTask Read(ModelReader reader) => new((float)reader.Number("threshold", 0, 1));

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Number(Level);
    }

    public override CatalogTask WithThreshold(DecisionThreshold threshold, string name) =>
        new BinaryTask(threshold.Class == TrueClass ? threshold.Probability : 1 - threshold.Probability);

    public override void RequireLabel(ColumnKind label, string name)
    {
        string? fix = label switch
        {
            { IsScalar: false } => "Name a column with one value in each row",
            { IsKey: true } =>
                $"Drop MapValueToKey(\"{name}\") if the column was Boolean before it, give FeaturizeTable LabelKind.TrueOrFalse, or use the multiclass trainer",
            _ when label.Holds<bool>() => null,
            { ItemType: NumberDataViewType } =>
                $"If it holds 0 and 1, convert it with ConvertType(\"{name}\", outputKind: DataKind.Boolean), or give FeaturizeTable LabelKind.TrueOrFalse",
            _ =>
                $"Map its two values to true and false with MapValue, or put MapValueToKey(\"{name}\") before the multiclass trainer",
        };
        ColumnErrors.Require(label, "label", name, "be one Boolean", fix);
    }

    public override LabelValues LabelsLike(SchemaShape.Column label) => LabelValues.Booleans;

    /// <summary>A Boolean cannot be missing, but the names that <c>FeaturizeTable</c> keeps behind it can.</summary>
    public override LabelSource SourceOf(DataViewSchema schema, DataViewSchema.Column label)
    {
        static double ClassOf(ReadOnlyMemory<char> name) =>
            name.IsEmpty ? double.NaN
            : bool.Parse(name.Span) ? TrueClass
            : 0;
        return LabelEncoder.NamesBehind(schema, label) is { } names
            ? LabelSource.Of<ReadOnlyMemory<char>>(names, LabelValues.Booleans, ClassOf)
            : LabelSource.Of<bool>(label, LabelValues.Booleans, value => value ? TrueClass : 0);
    }

    public override OutputColumn[] Outputs(OutputNames names, LabelValues labels) =>
        [
            OutputColumn.Scalar(names.PredictedLabel, BooleanDataViewType.Instance, IsTrue, nameof(names.PredictedLabel)),
            OutputColumn.Number(names.Score, ScoreOf, nameof(names.Score)),
            OutputColumn.Number(names.Probability, ProbabilityOf, nameof(names.Probability)) with
            {
                Annotate = annotations =>
                    annotations.AddPrimitiveValue(Annotation.IsNormalized, BooleanDataViewType.Instance, true),
            },
        ];

    public override Tensor[] OutputGraphs(Tensor scores, int count)
    {
        var probability = scores.AsNumber.Take([TrueClass]);
        var inside = probability.AtLeast(LeastProbability).AtMost(1 - LeastProbability);
        var score = ((inside / (-inside + 1)).Log - LogOdds(Level)).Unless(probability.IsNaN, double.NaN);
        var isTrue = (inside > Math.Clamp(Level, LeastProbability, 1 - LeastProbability)) & !probability.IsNaN;
        return [isTrue, score.As(ElementType.Single), probability.As(ElementType.Single)];
    }

    public override int? ClassOf(Prediction prediction) => IsTrue(prediction) ? TrueClass : 0;

    protected override bool AcceptsClasses(LabelValues labels) => labels.Names.SequenceEqual(LabelValues.Booleans.Names);

    private static float ProbabilityOf(Prediction prediction) => prediction.Scores.Span[TrueClass];

    private static double LogOdds(double probability)
    {
        double inside = Math.Clamp(probability, LeastProbability, 1 - LeastProbability);
        return Math.Log(inside / (1 - inside));
    }

    /// <summary>ML.NET's evaluator decides by the sign of the score, so the score is counted from the threshold.</summary>
    private float ScoreOf(Prediction prediction) => (float)(LogOdds(ProbabilityOf(prediction)) - LogOdds(Level));

    private bool IsTrue(Prediction prediction) => ScoreOf(prediction) > 0;
}
