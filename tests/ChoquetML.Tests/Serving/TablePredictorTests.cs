using System.Text.Json;
using ChoquetML.Tests.Featurization;

namespace ChoquetML.Tests.Serving;

public class TablePredictorTests
{
    private const string Leaver = """{"plan":"Monthly","monthly_bill":20.5,"support-calls":9}""";

    private static readonly MLContext Ml = new(0);
    private static readonly Row[] Rows =
    [
        .. Customer.Draw(500, seed: 1).Select(each => new Row(each.Plan, each.MonthlyBill, each.SupportCalls, each.Churned)),
    ];
    private static readonly IDataView Data = Ml.Data.LoadTable(Rows);
    private static readonly TransformerChain<ChoquetKnnTransformer> Model = Ml
        .Transforms.FeaturizeTable("Churned")
        .Append(Ml.BinaryClassification.Trainers.ChoquetKnnAuto())
        .Fit(Data);
    private static readonly TablePredictor Predictor = PredictorOf(Model, Data);

    [Fact]
    public void AnObjectADictionaryAndJsonGetThePipelinesAnswerOnAnyThread()
    {
        var queries = Rows[..60];
        float[] expected = [.. Model.Transform(Ml.Data.LoadTable(queries)).GetColumn<float>("Probability")];
        object Form(Row row, int form) =>
            form switch
            {
                0 => row,
                1 => new Dictionary<string, object?>
                {
                    ["PLAN"] = row.Plan,
                    ["monthly bill"] = row.MonthlyBill,
                    ["supportCalls"] = row.SupportCalls,
                },
                _ => JsonSerializer.SerializeToElement(
                    new
                    {
                        plan = $"{row.Plan}",
                        monthly_bill = row.MonthlyBill,
                        support_calls = row.SupportCalls,
                        other = queries[0],
                    }
                ),
            };
        var fresh = PredictorOf(Model, Data);

        float[] actual = [.. queries.AsParallel().AsOrdered().Select((row, place) => fresh.Predict(Form(row, place % 3)).Value)];

        Near.Equal(expected, actual);
    }

    [Fact]
    public void ReasonsForTwoClassesAlwaysPointTheSameWay()
    {
        var (leaver, stayer) = (Ask(Leaver), Predictor.Predict(new Row(Plan.Lifetime, 20, 0, null)));

        Assert.Equal(("True", "False", "True", "True"), (leaver.Label, stayer.Label, leaver.ReasonsFor, stayer.ReasonsFor));
        Assert.Equal(["True", "False"], leaver.Classes.Select(each => each.Label));
        Assert.Equal(["False"], stayer.Set);
        Assert.Equal(
            ("SupportCalls", "9", true),
            (leaver.Reasons[0].ColumnName, leaver.Reasons[0].Value, leaver.Reasons[0].Amount > 0)
        );
        Assert.True(stayer.Reasons.Single(reason => reason.ColumnName == "SupportCalls").Amount < 0);
    }

    [Theory]
    [InlineData("{}", "'Plan'", "'SupportCalls'")]
    [InlineData("""{"plan":"Monthly","monthlyBill":20,"suportCalls":9}""", "lacks 'SupportCalls'")]
    [InlineData("""{"plan":"Monthly","monthlyBill":"much","supportCalls":9}""", "'MonthlyBill'", "'much'")]
    [InlineData("""{"plan":"Monthly","monthlyBill":1e999,"supportCalls":9}""", "'MonthlyBill'", "infinite")]
    [InlineData("""{"plan":"Monthly","monthlyBill":{"a":1},"supportCalls":9}""", "'MonthlyBill'", "plain")]
    [InlineData("""{"plan":"Monthly","monthlyBill":[1],"supportCalls":9}""", "'MonthlyBill'", "plain")]
    [InlineData("""{"plan":0,"monthlyBill":20,"supportCalls":9}""", "'Plan'", "'Yearly'")]
    [InlineData("""{"plan":"Monthly","monthlyBill":20,"supportCalls":9,"support_calls":0}""", "'SupportCalls'", "twice")]
    [InlineData("[1,2]", "object")]
    public void ABadRequestIsAnErrorThatNamesTheField(string json, params string[] facts) =>
        Assert.Throws<TableException>(() => Ask(json)).Message.AssertMentions(facts);

    [Fact]
    public void ANumberHasAnIntervalAndSerialisesAsItIs()
    {
        var data = Ml.Data.LoadTable(
            Rows.Select(row => new { Bill = row.MonthlyBill, Tax = (row.MonthlyBill / 5) + row.SupportCalls })
        );
        var predictor = PredictorOf(
            Ml.Transforms.FeaturizeTable("Tax").Append(Ml.Regression.Trainers.ChoquetKnnAuto()).Fit(data),
            data
        );

        var json = JsonSerializer.SerializeToElement(predictor.Predict(new { bill = 50 }), JsonSerializerOptions.Web);

        // A fifth of the bill, and from 0 to 9 more.
        Assert.Equal(14.5, json.GetProperty("value").GetDouble(), 1.0);
        Assert.Equal(10, json.GetProperty("lower").GetDouble(), 1.5);
        Assert.Equal(19, json.GetProperty("upper").GetDouble(), 1.5);
        Assert.Equal("Bill", json.GetProperty("reasons")[0].GetProperty("columnName").GetString());
        Assert.Equal(
            (false, true),
            (json.GetProperty("isStrange").GetBoolean(), predictor.Predict(new { bill = 5000 }).IsStrange)
        );
    }

    [Fact]
    public void AZipOfStockStepsTakesItsOwnInputs()
    {
        var data = Ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, 40)
                .Select(row => new Reading
                {
                    Values = [row, row % 3],
                    Count = row % 2,
                    Label = row,
                })
        );
        var model = Ml
            .Transforms.Conversion.ConvertType("Count")
            .Append(Ml.Transforms.Concatenate("Features", "Values", "Count"))
            .Append(Ml.Regression.Trainers.ChoquetKnn(numberOfNeighbors: 1))
            .Fit(data);
        var predictor = PredictorOf(model, data);

        Assert.Equal(7, predictor.Predict(new Reading { Values = [7, 1], Count = 1 }).Value);
        Assert.Throws<TableException>(() => predictor.Predict(new Reading { Values = [7] })).Message.AssertMentions("'Values'");
        Assert
            .Throws<TableException>(() => predictor.Predict(new { Values = new[] { 7f, 1 }, Count = (int?)null }))
            .Message.AssertMentions("'Count'");
    }

    [Fact]
    public void ADetectorSaysWhatIsOdd()
    {
        var predictor = PredictorOf(
            Ml.Transforms.FeaturizeTable().Append(Ml.AnomalyDetection.Trainers.ChoquetKnn()).Fit(Data),
            Data
        );

        var answer = predictor.Predict(Rows[2] with { MonthlyBill = 9000 });

        Assert.Equal((true, "MonthlyBill"), (answer.IsStrange, answer.Reasons[0].ColumnName));
    }

    [Fact]
    public void WhatIsNoModelIsRefused() =>
        Assert.Throws<InvalidDataException>(() => TablePredictor.Load(new MemoryStream("plan,bill"u8.ToArray())));

    private static TablePrediction Ask(string json) => Predictor.Predict(JsonSerializer.Deserialize<JsonElement>(json));

    private static TablePredictor PredictorOf(ITransformer model, IDataView data)
    {
        using var zip = new MemoryStream();
        Ml.Model.Save(model, data.Schema, zip);
        return TablePredictor.Load(new MemoryStream(zip.ToArray()));
    }

    private sealed record Row(Plan Plan, decimal MonthlyBill, int? SupportCalls, bool? Churned);

    private sealed class Reading
    {
        [VectorType(2)]
        public float[] Values { get; set; } = [];

        public int Count { get; set; }

        public float Label { get; set; }
    }
}
