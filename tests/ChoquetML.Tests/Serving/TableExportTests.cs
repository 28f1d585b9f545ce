using ChoquetML.Tests.Shifts;

namespace ChoquetML.Tests.Serving;

/// <summary>What the defaults train, exported with no list of outputs.</summary>
public class TableExportTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ManyCategoriesABooleanAndATextLabelExport(bool isPaper)
    {
        var (ml, random) = (new MLContext(0), new Random(1));
        Loan Draw(int grade, bool isInsured, float rate) =>
            new(
                $"{(char)('A' + (grade / 5))}{1 + (grade % 5)} grade",
                isInsured,
                rate,
                (grade / 35.0) + (isInsured ? 0 : 0.4) + rate + random.NextDouble() > 1.8 ? "bad" : "good"
            );
        Loan[] loans = [.. Enumerable.Range(0, 600).Select(row => Draw(row % 35, random.Next(2) == 0, random.Next(20) / 20f))];
        var model = Defaults.Classify(loans.View(), new() { LabelColumnName = "Label" }, isPaper);
        Loan[] queries = [.. loans[..40], loans[0] with { Grade = "" }, loans[1] with { Grade = "zzz", Rate = float.NaN }];
        using var graph = new MemoryStream();

        ml.Model.ConvertToOnnx(model, loans.View(), graph);

        Assert.Equal(ColumnRole.Text, model.GetTableFeaturizer().Columns[0].Role);
        using var onnx = new OnnxRunner(graph.ToArray(), queries.Length, name => name switch
            {
                nameof(Loan.IsInsured) => Array.ConvertAll(queries, loan => loan.IsInsured),
                nameof(Loan.Rate) => Array.ConvertAll(queries, loan => loan.Rate),
                _ => Array.ConvertAll(queries, loan => loan.Grade),
            });
        Near.Equal(
            Lab.ScoresOf(model.Transform(queries.View())).SelectMany(row => row),
            onnx.Output<float>("Score"),
            absolute: 1e-4
        );
    }

    private sealed record Loan(string Grade, bool IsInsured, float Rate, string Label);
}
