using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.PostFit.Graphs;
using ChoquetML.Views;

namespace ChoquetML.Tasks;

/// <summary>A <see cref="float"/> label, and one predicted number.</summary>
internal sealed record RegressionTask : LabelledTask
{
    public override string ScoreKind => "Regression";

    protected override TaskTag Tag => TaskTag.Regression;

    public override bool ForClasses(bool isOn, string name) =>
        isOn
            ? throw new ArgumentException($"{name} applies to classes only, but the task is {ScoreKind}. Leave it out.", name)
            : false;

    public override void RequireLabel(ColumnKind label, string name) => ColumnErrors.RequireSingle(label, "label", name);

    public override LabelValues LabelsOf(DataViewSchema.Column label) => LabelValues.None;

    public override LabelValues LabelsLike(SchemaShape.Column label) => LabelValues.None;

    public override Func<double> LabelReader(DataViewRow row, DataViewSchema.Column label) =>
        ScalarReader.Numbers<float>(row, label, value => value);

    public override LearningTask LearningTaskOf(LabelValues labels) => new Regression();

    public override OutputColumn[] Outputs(OutputNames names, LabelValues labels) =>
        [
            OutputColumn.Scalar(names.Score, NumberDataViewType.Single, nameof(names.Score), prediction =>
                prediction.Scores.Span[0]
            ),
        ];

    public override Tensor[] OutputGraphs(Tensor scores, int count) => [scores];

    public override OutputColumn[] CoverageOutputs(OutputNames names, LabelValues labels) =>
        [
            OutputColumn.Scalar(names.Lower, NumberDataViewType.Single, valueKind: null, prediction =>
                prediction.Assessment.Lower
            ),
            OutputColumn.Scalar(names.Upper, NumberDataViewType.Single, valueKind: null, prediction =>
                prediction.Assessment.Upper
            ),
        ];

    public override int? ClassOf(Prediction prediction) => null;

    protected override bool AcceptsClasses(LabelValues labels) => labels.Count == 0;
}
