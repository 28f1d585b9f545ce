using System.Globalization;
using ChoquetML.Benchmarks.Tables;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Shifts;

/// <summary>Tables in time order: the fourth and the last fifth are each predicted from all earlier rows.</summary>
/// <remarks>The rival's figures come with the tables, in <c>peers.csv</c>.</remarks>
internal static class LaterStudy
{
    private const int Fifths = 5;

    /// <param name="names">The tables to keep; none for all.</param>
    public static void Run(string[] names)
    {
        var rivals = File.ReadLines(ReferenceData.Dataset("later/peers.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => (Loss: NumberOf(cells[1]), Winkler: NumberOf(cells[3])));
        Markdown.Header(
            "table",
            "Auto: loss over the rival's",
            "coverage",
            "Winkler score over the rival's",
            "ChoquetKnn: coverage"
        );
        List<(Scorecard Auto, double HeldByKnn)> results = [];
        foreach (string path in RawTable.PathsIn("later"))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            if (names.Length == 0 || names.Contains(name))
            {
                var table = RawTable.Read(path);
                var auto = Test(table, rows => table.FitAuto(rows, Scorecard.Asked));
                auto = auto with { Loss = auto.Loss / rivals[name].Loss, Winkler = auto.Winkler / rivals[name].Winkler };
                results.Add((auto, Test(table, rows => table.FitKnn(rows, Scorecard.Asked)).Held));
                Markdown.Row(name, $"{auto.Loss:F3}", $"{auto.Held:P1}", $"{auto.Winkler:F3}", $"{results[^1].HeldByKnn:P1}");
            }
        }

        var numbers = results.FindAll(result => !double.IsNaN(result.Auto.Winkler));
        string Coverage(IEnumerable<double> held) => $"{held.Mean():P1}, {held.Minimum():P1}";
        Markdown.Row(
            "mean, worst; coverage of the regressions",
            $"{results.Select(result => result.Auto.Loss).GeometricMean():F3}, {results.Max(result => result.Auto.Loss):F3}",
            Coverage(numbers.Select(result => result.Auto.Held)),
            $"{numbers.Select(result => result.Auto.Winkler).GeometricMean():F3}",
            Coverage(numbers.Select(result => result.HeldByKnn))
        );
    }

    /// <summary>The date is the first column, and no date is split.</summary>
    private static Scorecard Test(RawTable table, Func<int[], ITransformer> fit)
    {
        var records = table.Records;
        int[] all = [.. Enumerable.Range(0, records.Length)];
        int StartOf(int fifth) =>
            fifth == Fifths
                ? all.Length
                : Array.FindIndex(records, record => record[0] == records[all.Length * fifth / Fifths][0]);
        Scorecard On(int fifth) => Scorecard.Of(fit(all[..StartOf(fifth)]), table, all[StartOf(fifth)..StartOf(fifth + 1)]);
        return Scorecard.MeanOf(On(3), On(4));
    }

    private static double NumberOf(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
