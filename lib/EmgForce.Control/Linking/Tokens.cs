using EmgForce.Link;

namespace EmgForce.Control.Linking;

/// <summary>
/// Proof that a request was made just now, by a client that hears the board. A token is the time in milliseconds plus
/// an offset. It guards against noise, delay and replay; it is no secret.
/// </summary>
internal sealed class Tokens
{
    private bool _issued;
    private int _offset;

    public int Issue(long nowUs)
    {
        if (!_issued)
        {
            // The microsecond of the first request differs from run to run, so an earlier run's tokens do not fit.
            _offset = (int)((nowUs & 0x7FFFFFFF) * 1_540_483_477);
            _issued = true;
        }

        return (int)(nowUs / 1000) + _offset;
    }

    public bool IsFresh(int token, long nowUs) => _issued && Issue(nowUs) - token is >= 0 and <= Protocol.TokenLifeMs;

    /// <summary>Ages every token given out so far past its life.</summary>
    public void Revoke() => _offset += Protocol.TokenLifeMs + 1;
}
