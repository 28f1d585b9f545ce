using ChoquetML.Parsing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>Zips pass between the tool and programs that use stock ML.NET.</summary>
public class ModelZipTests : ToolTest
{
    private readonly MLContext _ml = new();

    [Theory]
    [InlineData("size", "colour", "class")]
    [InlineData("Label", "Features", "Score")]
    [InlineData("Features", "Score", "Label")]
    [InlineData("Score", "PredictedLabel", "Features")]
    [InlineData("a.b", "a", "PredictedLabel")]
    [InlineData("mass (kg)", "NeighborRows", "größe")]
    public void AZipTakesTheOriginalColumnsWhateverTheyAreCalled(string number, string text, string label)
    {
        string path = Train(
            $"{number},{text},{label}\n1,b.x,small\n2,b.y,small\n9,b.x,big\n11,b.y,big\n",
            "--label",
            "3",
            "-k",
            "1"
        );
        var model = _ml.Model.Load(path, out var schema);
        Assert.Equal([number, text], schema.Select(column => column.Name));

        string file = Write("new.csv", "10,b.y,?\n0,b.x,?\n");
        TextLoader.Column[] columns =
        [
            new(number, DataKind.Single, 0),
            new(text, DataKind.String, 1),
            new(label, DataKind.String, 2),
        ];
        foreach (var given in new[] { columns, columns[..2] })
        {
            Assert.Equal(
                ["big", "small"],
                model.Transform(_ml.Data.LoadFromTextFile(file, given, ',')).GetColumn<string>("PredictedLabel")
            );
        }

        var explained = RunJson("explain", path, PathOf("train.csv"), "--row", "2");
        Assert.Equal($"{number},{text}", Keys(explained["values"]));
        Assert.Equal("b.y", (string?)explained["neighbors"]![0]!["values"]![text]);
    }

    [Fact]
    public void AZipServesAPredictionEngine()
    {
        var model = _ml.Model.Load(Train("Size,Colour,Kind\n1,red,small\n9,blue,big\n", "-k", "1"), out var schema);
        var query = new Fruit { Size = 8, Colour = "blue" };
        Assert.Equal("big", _ml.Model.CreatePredictionEngine<Fruit, Answer>(model).Predict(query).PredictedLabel);
        Assert.Equal("big", _ml.Model.CreatePredictionEngine<Fruit, Answer>(model, schema).Predict(query).PredictedLabel);
    }

    [Fact]
    public void AnEngineTakesUnitsAndDatesAsTextOrTyped()
    {
        string path = Train(
            "Id,Price,Day,Kind\nx,$5,2024-01-01,cheap\nx,\"$1,500\",2024-01-02,early\ny,\"$1,500\",2024-03-01,late\n",
            "-k",
            "1",
            "--group",
            "Id"
        );
        var model = _ml.Model.Load(path, out var schema);
        var written = new Sale<string, string> { Price = "$1,200", Day = "2024-02-20" };
        var typed = new Sale<double, DateTime> { Price = 1200, Day = new DateTime(2024, 1, 9) };
        Assert.Equal(
            "late",
            _ml.Model.CreatePredictionEngine<Sale<string, string>, Answer>(model, schema).Predict(written).PredictedLabel
        );
        Assert.Equal(
            "early",
            _ml.Model.CreatePredictionEngine<Sale<double, DateTime>, Answer>(model).Predict(typed).PredictedLabel
        );
    }

    [Theory]
    [InlineData(0.5f, "False,True")]
    [InlineData(0.99f, "False,False")]
    public void TheToolUsesAProgramsBinaryZipWithItsOwnStepsAndNames(float threshold, string labels)
    {
        var data = _ml.Data.LoadFromTextFile(
            Write("train.csv", "0,10%\n1,90%\n"),
            [new("Label", DataKind.Boolean, 0), new("Rate", DataKind.String, 1)],
            ','
        );
        var converter = new ColumnConvertingTransformer([new("Rate", "Rate", new() { Unit = "%" })]);
        var options = new ChoquetKnnTrainer.Options
        {
            NumberOfNeighbors = 1,
            Threshold = threshold,
            ProbabilityColumnName = "Chance",
            NeighborRowsColumnName = "Rows",
        };
        var rest = _ml.Transforms.Concatenate("Features", "Rate").Append(_ml.BinaryClassification.Trainers.ChoquetKnn(options));
        _ml.Model.Save(converter.Append(rest.Fit(converter.Transform(data))), data.Schema, PathOf("own.zip"));

        var predictions = RunJson("predict", PathOf("own.zip"), Write("new.csv", "Rate\n20%\n80%\n"), "--neighbors")[
            "predictions"
        ];
        Assert.Equal((labels, "2"), (Each(predictions, "label"), Each(predictions![1]!["neighbors"], "row")));
        Assert.InRange((double)predictions[1]!["scores"]!["True"]!, 0.5, 0.99);
        Fail(1, "explain", PathOf("own.zip"), Write("bad.csv", "Rate\n$5\n"), "--row", "1").AssertMentions("'Rate'", "'$5'");
    }

    [Fact]
    public void TheToolUsesAProgramsZip()
    {
        var data = _ml.Data.LoadFromTextFile(
            Write("train.csv", "7,1,10,red\n8,9,90,blue\n7,2,20,red\n"),
            [new("Label", DataKind.Int32, 0), new("Sizes", DataKind.Single, 1, 2), new("Colour", DataKind.String, 3)],
            ','
        );
        var pipeline = _ml
            .Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.Transforms.Categorical.OneHotEncoding("Colour"))
            .Append(_ml.Transforms.NormalizeMinMax("Sizes", fixZero: false))
            .Append(_ml.Transforms.Concatenate("Features", "Sizes", "Colour"))
            .Append(_ml.MulticlassClassification.Trainers.ChoquetKnn(numberOfNeighbors: 1));
        _ml.Model.Save(pipeline.Fit(data), data.Schema, PathOf("own.zip"));

        Assert.Equal("7,8,7", Each(RunJson("predict", PathOf("own.zip"), PathOf("train.csv"))["predictions"], "label"));
        Assert.Equal(
            "blue",
            (string?)RunJson("explain", PathOf("own.zip"), PathOf("train.csv"), "--row", "2")["values"]!["Colour"]
        );
    }

    [Fact]
    public void AZipOfAnotherTrainerIsRefused()
    {
        var data = _ml.Data.LoadFromEnumerable([new Fruit()]);
        _ml.Model.Save(_ml.Transforms.CopyColumns("Copy", "Size").Fit(data), data.Schema, PathOf("other.zip"));
        Fail(1, "explain", PathOf("other.zip")).AssertMentions("no ChoquetML step");
    }

    private sealed class Fruit
    {
        public float Size { get; set; }

        public string Colour { get; set; } = "";
    }

    private sealed class Sale<TPrice, TDay>
    {
        public TPrice? Price { get; set; }

        public TDay? Day { get; set; }
    }

    private sealed class Answer
    {
        public string PredictedLabel { get; set; } = "";
    }
}
