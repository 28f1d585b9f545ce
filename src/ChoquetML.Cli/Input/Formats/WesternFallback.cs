using System.Text;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>Reads the bytes that are not UTF-8 as Windows-1252, wherever in a file they turn up.</summary>
internal sealed class WesternFallback(Action used) : DecoderFallback
{
    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement(used);

    private sealed class Replacement(Action used) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            used();
            (text, next) = (Encodings.Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            bool canMove = next > 0;
            next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
