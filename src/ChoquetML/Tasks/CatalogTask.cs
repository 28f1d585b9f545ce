namespace ChoquetML.Tasks;

/// <summary>Marks the task of a saved model. The numbers are part of the model format.</summary>
internal enum TaskTag
{
    Multiclass = 0,
    Regression = 1,
    Binary = 2,
    Anomaly = 3,
}

/// <summary>A class that is predicted where its probability is above some level, whether or not it is the likeliest.</summary>
internal sealed record DecisionThreshold(int Class, float Probability);

/// <summary>What differs between ML.NET's catalogs of trainers: the output columns, and the settings that apply.</summary>
internal abstract record CatalogTask
{
    /// <summary>The task as ML.NET's annotations spell it.</summary>
    public abstract string ScoreKind { get; }

    /// <summary>The class that has a threshold, if one has.</summary>
    public virtual DecisionThreshold? Threshold => null;

    protected abstract TaskTag Tag { get; }

    public static CatalogTask Read(ModelReader reader, LabelValues labels)
    {
        // Format 1 has no tag: its regression models are those without classes.
        var implied = labels.Count == 0 ? TaskTag.Regression : TaskTag.Multiclass;
        CatalogTask task = (reader.Version == 1 ? implied : reader.Choice<TaskTag>("task")) switch
        {
            TaskTag.Multiclass => MulticlassTask.Read(reader, labels.Count),
            TaskTag.Regression => new RegressionTask(),
            TaskTag.Anomaly => AnomalyTask.Read(reader),
            _ => BinaryTask.Read(reader),
        };
        ModelReader.Require(task.AcceptsClasses(labels), "classes");
        return task;
    }

    public virtual void Write(ModelWriter writer) => writer.Choice(Tag);

    /// <summary>The same task with a threshold, which errors call by this name.</summary>
    public virtual CatalogTask WithThreshold(DecisionThreshold threshold, string name) =>
        throw new ArgumentException($"A threshold applies to classes only, but the task is {ScoreKind}. Leave it out.", name);

    /// <summary>Gives back a setting that applies to classes only, and throws if it is on for a task that has none.</summary>
    public virtual bool ForClasses(bool isOn, string name) => ForLabels(isOn, name);

    /// <summary>The same for a setting that needs a label of any kind.</summary>
    public virtual bool ForLabels(bool isOn, string name) => isOn;

    public abstract OutputColumn[] Outputs(OutputNames names, LabelValues labels);

    /// <summary>The columns that say how sure a prediction is: by default, the classes that it may be.</summary>
    public virtual OutputColumn[] CoverageOutputs(OutputNames names, LabelValues labels) =>
        [OutputColumn.List(names.PredictionSet, TextDataViewType.Instance, SetOf, label => labels.Names[label].AsMemory())];

    /// <summary>The predicted class of a row that was scored; null if the task has no classes.</summary>
    public virtual int? ClassOf(Prediction prediction) => null;

    /// <summary>A threshold can predict a class that has not the top score. It is in its own set all the same.</summary>
    public int[] SetOf(Prediction prediction)
    {
        int[] classes = prediction.Assessment.Classes;
        return classes.Length > 0 && ClassOf(prediction) is { } predicted && !classes.Contains(predicted)
            ? [.. classes, predicted]
            : classes;
    }

    protected virtual bool AcceptsClasses(LabelValues labels) => labels.Count == 0;

    protected ArgumentException OnlyFor(string what, string name) =>
        new($"{name} applies to {what} only, but the task is {ScoreKind}. Leave it out.", name);
}
