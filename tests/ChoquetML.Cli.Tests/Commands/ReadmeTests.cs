using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>The README's program is the code of this test, and gives the tool's model.</summary>
public partial class ReadmeTests : ToolTest
{
    private static readonly string Customers = ReferenceData.Example("customers/customers.csv");
    private static readonly string NewCustomers = ReferenceData.Example("customers/new-customers.csv");

    [Fact]
    public void TheProgramGivesTheToolsModelAndReasons()
    {
        // Tests run in their output folder.
        File.Copy(Customers, "customers.csv", overwrite: true);
        File.Copy(NewCustomers, "new-customers.csv", overwrite: true);

        var ml = new MLContext();
        var pipeline = ml.Transforms.FeaturizeTable("churned").Append(ml.MulticlassClassification.Trainers.ChoquetKnnAuto());
        var model = pipeline.Fit(ml.Data.LoadTable("customers.csv"));
        var why = model.ExplainPredictions(ml.Data.LoadTable("new-customers.csv")).First();
        Console.WriteLine($"{why.PredictedLabel}, because {string.Join(", ", why.ColumnPushes.Take(3))}");

        string zip = Train(File.ReadAllText(Customers));
        AssertSameScores(model, zip);
        var pushes = RunJson("explain", zip, NewCustomers, "--row", "1")["columnPushes"];
        Assert.Equal(Keys(pushes), string.Join(',', why.ColumnPushes.Select(push => push.ColumnName)));
        Assert.Equal(Numbers(pushes), why.ColumnPushes.Select(push => push.Amount), (x, y) => Math.Abs(x - y) < 1e-6);
    }

    [Fact]
    public void ThePapersTrainerGivesTheToolsModelTooAndTheToolUsesItsZip()
    {
        var ml = new MLContext();
        var data = ml.Data.LoadTable(Customers);
        var model = ml.Transforms.FeaturizeTable("churned").Append(ml.MulticlassClassification.Trainers.ChoquetKnn()).Fit(data);
        AssertSameScores(model, Train(File.ReadAllText(Customers), Paper));

        string own = PathOf("own.zip");
        ml.Model.Save(model, data.Schema, own);
        AssertSameScores(model, own);
        Succeed("explain", own, NewCustomers, "--row", "1").AssertMentions("2021-08-30", "$100.35");
        Succeed("update", own, Customers, "--model", own).AssertMentions("1,200");
        Succeed("export", own, "--output", PathOf("own.onnx"));
    }

    [Fact]
    public void TheReadmeHasThatProgram()
    {
        static string Squeeze(string code) => string.Concat(code.Where(character => !char.IsWhiteSpace(character)));
        static string Read(string path) => File.ReadAllText(Path.Combine(ReferenceData.RepositoryRoot, path));

        string program = Assert.Single(CodeBlock().Matches(Read("README.md"))).Groups[1].Value;
        Assert.Contains(
            Squeeze(program),
            Squeeze(Read("tests/ChoquetML.Cli.Tests/Commands/ReadmeTests.cs")),
            StringComparison.Ordinal
        );
    }

    private static void AssertSameScores(TransformerChain<ChoquetKnnTransformer> model, string zip) =>
        Assert.Equal(
            RunJson("predict", zip, NewCustomers)["predictions"]!
                .AsArray()
                .SelectMany(row => Numbers(row!["scores"]))
                .Select(score => (float)score),
            model.Transform(new MLContext().Data.LoadTable(NewCustomers)).GetColumn<float[]>("Score").SelectMany(scores => scores)
        );

    [GeneratedRegex(@"```csharp\s+(?:using [\w.]+;\s+)*(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
