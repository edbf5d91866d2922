namespace EmgForce.Recordings.Roles;

/// <summary>What the words of a label suggest. Whole words count, so "accuracy" is no accelerometer.</summary>
internal sealed class LabelClues(string label)
{
    private readonly string[] _words = Words(label);

    public bool NamesEmg => label.Contains("emg", StringComparison.OrdinalIgnoreCase);

    public bool NamesImu =>
        Has("imu acc accel accelerometer acceleration gyr gyro gyroscope magnetometer quat quaternion")
        || Has("accx accy accz accelx accely accelz gyrx gyry gyrz gyrox gyroy gyroz magx magy magz")
        || Is("ax ay az gx gy gz") || (Has("mag") && !NamesMeasurement);

    public bool NamesTime =>
        Has("time timestamp timestamps stamp datetime") || Is("t ts seconds secs ms millis micros");

    // "index" is missing on purpose: it is also a finger, so its values decide.
    public bool NamesCounter => Has("counter seq sequence packet package frame sample samples row unnamed");

    public bool NamesBookkeeping =>
        Has("status annotation annotations marker markers event events trigger trig sync battery rssi date id")
        || Has("repetition rerepetition rep trial subject session state ecg ekg eeg eog");

    public bool NamesChannel => Has("ch chan channel exg electrode");

    public bool NamesMeasurement => Has("force torque moment grip load angle position pressure target cue fx fy fz");

    /// <summary>The unit in a label such as time_ms.</summary>
    public string LastWord => _words.Length > 0 ? _words[^1] : "";

    private bool Has(string list)
    {
        foreach (string word in _words)
        {
            if (Lists(list, word))
            {
                return true;
            }
        }

        return false;
    }

    private bool Is(string list) =>
        (_words.Length == 1 || (_words.Length == 2 && Units.SecondsPer(_words[1]) is not null)) && Lists(list, _words[0]);

    private static bool Lists(string list, string word) =>
        (" " + list + " ").Contains(" " + word + " ", StringComparison.Ordinal);

    // Words end at anything but a letter, and where lower case turns to upper, as in AccX.
    private static string[] Words(string label)
    {
        List<string> words = [];
        int start = 0;
        for (int i = 0; i <= label.Length; i++)
        {
            bool letter = i < label.Length && char.IsLetter(label[i]);
            if (!letter || (i > 0 && char.IsUpper(label[i]) && char.IsLower(label[i - 1])))
            {
                if (i > start)
                {
                    words.Add(label[start..i].ToLowerInvariant());
                }

                start = letter ? i : i + 1;
            }
        }

        return [.. words];
    }
}
