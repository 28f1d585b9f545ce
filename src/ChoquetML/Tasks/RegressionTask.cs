namespace ChoquetML.Tasks;

/// <summary>A <see cref="float"/> label, and one predicted number.</summary>
internal sealed record RegressionTask : LabelledTask
{
    public override string ScoreKind => "Regression";

    protected override TaskTag Tag => TaskTag.Regression;

    public override bool ForClasses(bool isOn, string name) => isOn ? throw OnlyFor("classes", name) : false;

    public override void RequireLabel(ColumnKind label, string name) => ColumnErrors.RequireSingle(label, "label", name);

    public override LabelValues LabelsLike(SchemaShape.Column label) => LabelValues.None;

    public override LabelSource SourceOf(DataViewSchema schema, DataViewSchema.Column label) =>
        LabelSource.Of<float>(label, LabelValues.None, value => value);

    public override OutputColumn[] Outputs(OutputNames names, LabelValues labels) =>
        [OutputColumn.Number(names.Score, prediction => prediction.Scores.Span[0], nameof(names.Score))];

    public override Tensor[] OutputGraphs(Tensor scores, int count) => [scores];

    public override OutputColumn[] CoverageOutputs(OutputNames names, LabelValues labels) =>
        [
            OutputColumn.Number(names.Lower, prediction => prediction.Assessment.Lower),
            OutputColumn.Number(names.Upper, prediction => prediction.Assessment.Upper),
        ];
}
