using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;
using ChoquetML.Schemas;
using ChoquetML.Tables;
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
        double[] ErrorsOn(Table tested) =>
            [
                .. rows.Zip(model.Predict(tested, cancellation, new Extras(Probabilities: true)), (row, prediction) =>
                    prediction.IsUsable ? SquaredError(model, table.Label!, row, prediction) : double.NaN
                ),
            ];

        double[] errors = ErrorsOn(table.Table.Take(rows));
        double gain = SpreadOf(table.Label!, rows) - errors.Where(double.IsFinite).Mean();
        bool CarriesMuch(ColumnEncoder date)
        {
            double[] rises =
            [
                .. ErrorsOn(Shuffled(table.Table, date.Name, rows))
                    .Zip(errors, (after, before) => after - before)
                    .Where(double.IsFinite),
            ];
            var (rise, deviation) = rises.MeanStandardDeviation();
            return rise > LeastShareOfGain * gain && rise > LeastStandardErrors * deviation / Math.Sqrt(rises.Length);
        }

        return gain > 0 ? [.. dates.Where(CarriesMuch).Select(date => date.Name)] : [];
    }

    /// <summary>The rows are in random order, so each takes the date of the next.</summary>
    private static Table Shuffled(Table table, string date, int[] rows) =>
        table.Take(rows, column => table.Columns[column].Name == date ? [.. rows[1..], rows[0]] : rows);

    /// <summary>For classes, the Brier score.</summary>
    private static double SquaredError(TrainedModel model, Column label, int row, RowPrediction prediction) =>
        label is TextColumn classes
            ? model
                .Parameters.ClassNames.Zip(prediction.Probabilities!, (name, chance) =>
                    Math.Pow(chance - (name == classes[row] ? 1 : 0), 2)
                )
                .Sum()
            : Math.Pow((double)prediction.Scores[0] - ((NumberColumn)label).Values[row], 2);

    /// <summary>The squared error of the best answer that is the same for every row.</summary>
    private static double SpreadOf(Column label, int[] rows) =>
        label is TextColumn classes
            ? 1 - rows.CountBy(row => classes.Codes[row]).Sum(each => Math.Pow(each.Value / (double)rows.Length, 2))
            : rows.Select(row => (double)((NumberColumn)label).Values[row]).PopulationVariance();
}
