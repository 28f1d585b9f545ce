using ChoquetML.Core.Anomalies;
using Microsoft.ML.Data;

namespace ChoquetML.Tasks;

/// <summary>No label; how odd a row is, and whether that is above the model's threshold.</summary>
/// <param name="NormalLabel">If the training data had a label of one or two values, the commoner. It only serves to evaluate.</param>
internal sealed record AnomalyTask(string? NormalLabel = null) : CatalogTask
{
    public override string ScoreKind => "AnomalyDetection";

    protected override TaskTag Tag => TaskTag.Anomaly;

    public static AnomalyTask Read(ModelReader reader) =>
        new(reader.Version > 3 && reader.Text("normal label") is [_, ..] label ? label : null);

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Text(NormalLabel ?? "");
    }

    public override bool ForLabels(bool isOn, string name) =>
        isOn
            ? throw new ArgumentException(
                $"{name} applies to models of a label only, but the task is {ScoreKind}. Leave it out.",
                name
            )
            : false;

    public override bool ForClasses(bool isOn, string name) => ForLabels(isOn, name);

    public override CatalogTask WithThreshold(DecisionThreshold threshold, string name) =>
        throw new ArgumentException("An anomaly detector finds its threshold from its FalseAlarmRate. Set that instead.", name);

    public override OutputColumn[] Outputs(OutputNames names, LabelValues labels) =>
        [
            OutputColumn.Scalar(names.PredictedLabel, BooleanDataViewType.Instance, nameof(names.PredictedLabel), prediction =>
                prediction.Highest == AnomalyModel.Alarm
            ),
            OutputColumn.Scalar(names.Score, NumberDataViewType.Single, nameof(names.Score), prediction =>
                prediction.Scores.Span[0]
            ),
        ];

    public override OutputColumn[] CoverageOutputs(OutputNames names, LabelValues labels) => [];

    public override int? ClassOf(Prediction prediction) => null;

    protected override bool Takes(LabelValues labels) => labels.Count == 0;
}
