using System.Text;

namespace ChoquetML.Data.Formats;

/// <summary>Reads the bytes that are not UTF-8 as Windows-1252, wherever in a file they turn up.</summary>
internal sealed class WesternFallback(Action used) : DecoderFallback
{
    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement(used);

    private sealed class Replacement(Action used) : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            used();
            (_text, _next) = (Encodings.Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            bool canMove = _next > 0;
            _next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
