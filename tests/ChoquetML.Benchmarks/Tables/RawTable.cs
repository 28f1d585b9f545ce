using Microsoft.VisualBasic.FileIO;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>A table as its file has it, with the label last. Parts of it go through files, as a user's rows would.</summary>
internal sealed record RawTable(string Name, string[] Header, string[][] Records, bool IsRegression)
{
    public string LabelName => Header[^1];

    public static IEnumerable<string> PathsIn(params string[] collections) =>
        collections.SelectMany(collection =>
            Directory
                .GetFiles(ReferenceData.Dataset(collection), "*.csv", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(path => TaskOf(path) is "regression" or "classification")
                .Order(StringComparer.Ordinal)
        );

    public static RawTable Read(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        var records = new List<string[]>();
        while (parser.ReadFields() is { } record)
        {
            records.Add(record);
        }

        string collection = Directory.GetParent(path)!.Parent!.Name;
        return new RawTable(
            $"{collection}/{Path.GetFileNameWithoutExtension(path)}",
            records[0],
            [.. records.Skip(1)],
            TaskOf(path) == "regression"
        );
    }

    public RawTable WithShuffledLabels(int seed)
    {
        string[] labels = Array.ConvertAll(Records, record => record[^1]);
        new Random(seed).Shuffle(labels);
        return this with { Records = [.. Records.Zip(labels, (record, label) => (string[])[.. record[..^1], label])] };
    }

    /// <summary>A class gets a prefix, so that none is taken for a number or a missing value.</summary>
    public string LabelOf(int row) => IsRegression ? Records[row][^1] : $"class {Records[row][^1]}";

    /// <summary>This table with one column's cells empty.</summary>
    public RawTable Blanked(int column) =>
        this with
        {
            Records = Array.ConvertAll(Records, record => (string[])[.. record[..column], "", .. record[(column + 1)..]]),
        };

    /// <summary>Auto behind <c>FeaturizeTable</c>, on one thread.</summary>
    public ITransformer FitAuto(int[] rows, double coverage, TableFeaturizingEstimator.Options? columns = null)
    {
        var ml = new MLContext(seed: 0);
        var options = new ChoquetKnnAutoTrainer.Options { Coverage = coverage, NumberOfThreads = 1 };
        var trainer = IsRegression
            ? ml.Regression.Trainers.ChoquetKnnAuto(options)
            : ml.MulticlassClassification.Trainers.ChoquetKnnAuto(options);
        return Fit(ml, trainer, rows, columns);
    }

    /// <summary>The paper's trainer in its place.</summary>
    public ITransformer FitKnn(int[] rows, double coverage, TableFeaturizingEstimator.Options? columns = null)
    {
        var ml = new MLContext(seed: 0);
        var options = new ChoquetKnnTrainer.Options { Coverage = coverage, NumberOfThreads = 1 };
        var trainer = IsRegression
            ? ml.Regression.Trainers.ChoquetKnn(options)
            : ml.MulticlassClassification.Trainers.ChoquetKnn(options);
        return Fit(ml, trainer, rows, columns);
    }

    public IDataView Load(int[] rows)
    {
        string path = Path.GetTempFileName();
        try
        {
            var records = rows.Select(row => (string[])[.. Records[row][..^1], LabelOf(row)]).Prepend(Header);
            File.WriteAllLines(path, records.Select(record => string.Join(',', record.Select(Quoted))));
            return new MLContext().Data.LoadTable(
                path,
                new TableOptions
                {
                    HasHeader = true,
                    Separator = ',',
                    KeepEveryRow = true,
                }
            );
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string Quoted(string cell) => cell.AsSpan().ContainsAny(",\"\n") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    private static string TaskOf(string path) => Directory.GetParent(path)!.Name;

    private TransformerChain<ITransformer> Fit(
        MLContext ml,
        IEstimator<ITransformer> trainer,
        int[] rows,
        TableFeaturizingEstimator.Options? columns
    )
    {
        columns ??= new();
        columns.LabelColumnName = LabelName;

        // One table has this slip among its numbers. The tool passes over it with a warning, but a program must name it.
        columns.MissingWords = [":-10"];
        columns.LabelKind = IsRegression ? LabelKind.Number : LabelKind.Classes;
        return ml.Transforms.FeaturizeTable(columns).Append(trainer).Fit(Load(rows));
    }
}
