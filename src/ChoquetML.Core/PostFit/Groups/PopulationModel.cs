using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Learning;

namespace ChoquetML.Core.PostFit.Groups;

/// <summary>
/// The model for groups that training never had: what a mixed model calls the population's answer. It is judged with whole groups
/// left out.
/// </summary>
internal static class PopulationModel
{
    /// <summary>Auto is fitted again without the column. Where neighbours alone vote, only what is left out together changes.</summary>
    public static IFittedModel Fit(IFittedModel model, GroupColumn column, FitSettings? settings, Execution execution)
    {
        if (model is not AutoModel auto)
        {
            return ((KnnModel)model).WithGroups(column.Groups);
        }

        // The first fit has warned of these rows, and has run their backtests.
        var rows = RowsOf(model.Training, column);
        var fitted = AutoFitter.FitWithin(rows, settings!, execution with { Warn = _ => { } });
        return fitted is AutoModel population ? population.With(auto.Forecasts) : fitted;
    }

    public static IFittedModel Read(ModelReader reader, IFittedModel model, GroupColumn column)
    {
        if (model is KnnModel knn)
        {
            return knn.WithGroups(column.Groups);
        }

        var rows = RowsOf(model.Training, column);
        rows = rows with { Outcomes = rows.Outcomes with { Weights = TrainingRows.ReadWeights(reader, rows.Count) } };
        return ModelFitter.Read(reader, reader.Choice<ModelKind>("kind of model"), rows);
    }

    /// <summary>Writes what does not follow from the model of known groups.</summary>
    public static void Write(ModelWriter writer, IFittedModel model, IFittedModel population)
    {
        if (model is not KnnModel)
        {
            writer.Array<double>(population.Training.Outcomes.Weights);
            writer.Choice(population.Kind);
            population.Write(writer);
        }
    }

    private static TrainingRows RowsOf(TrainingRows training, GroupColumn column)
    {
        var values = new RowMatrix<float>(training.Count, training.Values.Columns, [.. training.Values.Values]);
        for (int row = 0; row < values.Rows; row++)
        {
            foreach (int feature in column.Features)
            {
                values[row, feature] = float.NaN;
            }
        }

        return training with
        {
            Values = values,
            Outcomes = training.Outcomes with { Groups = column.Groups },
        };
    }
}
