using System.IO.Compression;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Tests;

/// <summary>Damaged and hostile model files.</summary>
public class ModelFormatTests
{
    private readonly Lab _lab = new();

    [Theory]
    [InlineData("changed byte", "checksum")]
    [InlineData("huge size", "size larger")]
    [InlineData("newer format", "Update ChoquetML")]
    public void ADamagedZipFailsWithItsCause(string damage, string cause)
    {
        var model = _lab.Classify(
            [
                [0, 1],
                [1, 0],
            ],
            [0, 1]
        );
        using var stream = new MemoryStream();
        stream.Write(Lab.Zip(model));
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using var entry = zip.Entries.Last(entry => entry.Name == "Model.key").Open();
            byte[] bytes = new byte[entry.Length];
            entry.ReadExactly(bytes);
            int payload = bytes.AsSpan().IndexOf(ModelFormat.PayloadOf(model));
            entry.Position =
                payload
                + (
                    damage == "changed byte" ? 40
                    : damage == "huge size" ? -4
                    : -8
                );
            entry.Write(BitConverter.GetBytes(damage == "newer format" ? ModelFormat.Version + 1 : int.MaxValue));
        }

        Assert.Contains(cause, Assert.ThrowsAny<Exception>(() => Lab.Load(stream.ToArray())).GetBaseException().Message);
    }

    [Fact]
    public void EveryTruncationIsAClearError()
    {
        byte[] payload = ModelFormat.PayloadOf(
            _lab.Classify(
                [
                    [0, 1],
                    [1, 0],
                ],
                [0, 1]
            )
        );
        byte[] framed = Frame(payload);
        Assert.All(Enumerable.Range(0, framed.Length), length =>
            Assert.Throws<InvalidDataException>(() => Read(framed[..length]))
        );
        Assert.All(Enumerable.Range(0, payload.Length), length =>
            Assert.Throws<InvalidDataException>(() => Read(Frame(payload[..length])))
        );
    }

    /// <summary>The checksum is made to fit, so that the mutations reach the reader's own checks.</summary>
    [Theory]
    [InlineData("choquet")]
    [InlineData("shortlist")]
    [InlineData("mah")]
    [InlineData("binary")]
    [InlineData("auto")]
    [InlineData("auto", 22)]
    [InlineData("binary-auto", 22)]
    [InlineData("regression-auto", 22)]
    [InlineData("auto-wide")]
    [InlineData("regression-on-demand")]
    [InlineData("anomaly")]
    public void AMutatedModelIsRefusedOrStillPredicts(string name, int count = 6)
    {
        var subject = Subject.All[name];
        var (rows, labels) = subject.Data(count);
        byte[] payload = ModelFormat.PayloadOf(Lab.StepOf(subject.Pipeline(_lab).Fit(_lab.View(rows, labels))));
        int cases = int.TryParse(Environment.GetEnvironmentVariable("CHOQUETML_FUZZ_CASES"), out int asked) ? asked : 1500;
        int refused = 0;
        Draw.Cases(cases, random =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var step = Read(Frame(Mutate(payload, random)));
                var model = step.Model;
                var explanation = model.ExplainPrediction(Lab.Floats(random.Row(model.Contents.Layout.SlotCount)));
                Assert.NotEmpty(explanation.Neighbors);
                Assert.All(explanation.Scores, score => Assert.True(float.IsFinite(score)));

                // The saved calibration is read only when an answer needs it.
                if (model.Contents.RowModel is AutoModel && random.Next(4) == 0)
                {
                    var asked = step.WithNumberOfThreads(1)
                        .WithCoverage(0.8)
                        .WithOutputNovelty()
                        .WithOutputFeatureContributions();
                    Assert.Single(ScoringMapper.Predictions(asked, _lab.View([random.Row(model.Contents.Layout.SlotCount)])));
                }
            }
            catch (InvalidDataException error) when (error.Message.Contains("damaged"))
            {
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
        });
        Assert.InRange(refused, cases / 20, cases - (cases / 20));
    }

    private static byte[] Mutate(byte[] payload, Random random)
    {
        byte[] bytes = [.. payload];
        for (int changes = random.Next(1, 4); changes > 0; changes--)
        {
            byte[] patch = random.Next(3) switch
            {
                0 => [(byte)random.Next(256)],
                1 => BitConverter.GetBytes(random.OneOf(0, 1, 2, 3, 9, -1, 1 << 20, int.MaxValue, int.MinValue, 0x7F800000)),
                _ => BitConverter.GetBytes(
                    random.OneOf(0, -0.0, -1, 1e59, 1e300, double.Epsilon, double.NaN, double.PositiveInfinity)
                ),
            };
            patch.CopyTo(bytes, random.Next(bytes.Length - patch.Length));
        }

        return bytes;
    }

    private static byte[] Frame(byte[] payload)
    {
        using var stream = new MemoryStream();
        ModelFormat.Write(new BinaryWriter(stream), payload);
        return stream.ToArray();
    }

    private static ChoquetKnnTransformer Read(byte[] framed) => ModelFormat.Read(new BinaryReader(new MemoryStream(framed)));
}
