using System.Diagnostics;

namespace ChoquetML.Cli.Tests.Commands;

/// <summary>What only a fresh process shows: start-up order, the real streams and the user's culture.</summary>
public class ProcessTests : ToolTest
{
    [Fact]
    public async Task AWorkbookIsPipedInAndPlainTextComesOutUnderAGermanLocale()
    {
        string model = Train("x,class\n1,größe\n9,b\n", "-k", "1");
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "choquet.dll"), "predict", model, "-"]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using var process = Process.Start(start)!;
        await process.StandardInput.BaseStream.WriteAsync(
            Files.Workbook(
                (
                    "S",
                    [
                        ["x"],
                        [1.5],
                    ]
                )
            )
        );
        process.StandardInput.Close();
        string[] streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();

        Assert.True(process.ExitCode == 0, streams[1]);
        Assert.StartsWith(
            "row,label,score_b,score_größe\n1,größe,0.16",
            streams[0].ReplaceLineEndings("\n"),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain('\u001B', streams[1]);
    }
}
