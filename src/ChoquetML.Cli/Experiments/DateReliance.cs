using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments;

/// <summary>Finds the dates that a model leans on, by permutation importance on test rows.</summary>
internal static class DateReliance
{
    private const int MostRows = 500;

    // Shuffling a column costs twice what it explains, so this is a fifth of all that the model explains.
    private const double LeastShareOfGain = 0.4;
    private const double LeastStandardErrors = 2.5;

    public static string[] Find(TrainedModel model, Split split, CancellationToken cancellation)
    {
        var table = split.Test;
        var dates = Array.FindAll(model.Schema.Encoders, column => column.Role == ColumnRole.Date);
        if (dates.Length == 0)
        {
            return [];
        }

        var random = new Random(0);
        int[] rows = [.. split.TestRows.OrderBy(_ => random.Next()).Take(MostRows)];
        var asked = model.WithOutputs(probabilities: true);
        IEnumerable<double> ErrorsOn(Table tested) =>
            rows.Zip(asked.Predict(tested, cancellation), (row, prediction) =>
                prediction.IsUsable ? SquaredError(model, table.Label!, row, prediction) : double.NaN
            );

        double[] errors = [.. ErrorsOn(table.Table.Take(rows))];
        double gain = SpreadOf(table.Label!, rows) - errors.Where(double.IsFinite).Mean();
        bool CarriesMuch(ColumnEncoder date)
        {
            var shuffled = ErrorsOn(Shuffled(table.Table, date.Name, rows));
            double[] rises = [.. shuffled.Zip(errors, (after, before) => after - before).Where(double.IsFinite)];
            var (rise, deviation) = rises.MeanStandardDeviation();
            return rise > LeastShareOfGain * gain && rise > LeastStandardErrors * deviation / Math.Sqrt(rises.Length);
        }

        return gain > 0 ? [.. dates.Where(CarriesMuch).Select(date => date.Name)] : [];
    }

    /// <summary>The rows are in random order, so each takes the date of the next.</summary>
    private static Table Shuffled(Table table, string date, int[] rows) =>
        table.Take(rows, column => table.Columns[column].Name == date ? [.. rows[1..], rows[0]] : rows);

    /// <summary>For classes, the Brier score.</summary>
    private static double SquaredError(TrainedModel model, RowLabels label, int row, RowPrediction prediction)
    {
        double OfClass(string name, float chance) => Math.Pow(chance - (name == ((CategoryLabels)label)[row] ? 1 : 0), 2);
        return label is NumberLabels numbers
            ? Math.Pow((double)prediction.Scores[0] - numbers.Values[row], 2)
            : model.Parameters.ClassNames.Zip(prediction.Probabilities!, OfClass).Sum();
    }

    /// <summary>The squared error of the best answer that is the same for every row.</summary>
    private static double SpreadOf(RowLabels label, int[] rows) =>
        label is CategoryLabels classes
            ? 1 - rows.CountBy(row => classes.Codes[row]).Sum(each => Math.Pow(each.Value / (double)rows.Length, 2))
            : rows.Select(row => (double)((NumberLabels)label).Values[row]).PopulationVariance();
}
