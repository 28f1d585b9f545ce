using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ChoquetML.CoreTests;

/// <summary>CI reruns the kernel tests under these switches. If the runtime ignored one, that run would show nothing.</summary>
[Trait("Category", "Kernel")]
public class VectorModeTests
{
    [Fact]
    public void TheRuntimeObeysTheSwitches()
    {
        Assert.False(Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") == "0" && Avx512F.IsSupported);
        Assert.False(Environment.GetEnvironmentVariable("DOTNET_EnableHWIntrinsic") == "0" && Vector128.IsHardwareAccelerated);
    }
}
