using System.Runtime.CompilerServices;

// The libraries and the tool are released together, so nothing is public, and promised for good, only for a neighbour's sake.
[assembly: InternalsVisibleTo("EmgForce.Models")]
[assembly: InternalsVisibleTo("EmgForce.Devices")]
[assembly: InternalsVisibleTo("EmgForce.Link")]
[assembly: InternalsVisibleTo("EmgForce.Control")]
[assembly: InternalsVisibleTo("EmgForce.Firmware")]
[assembly: InternalsVisibleTo("EmgForce.Boards")]
[assembly: InternalsVisibleTo("EmgForce.Client")]
[assembly: InternalsVisibleTo("EmgForce.Simulation")]
[assembly: InternalsVisibleTo("EmgForce.Training")]
[assembly: InternalsVisibleTo("EmgForce.Research")]
[assembly: InternalsVisibleTo("EmgForce.Bench")]
[assembly: InternalsVisibleTo("EmgForce.Linux")]
[assembly: InternalsVisibleTo("emgforce")]

// The tests that stand in for the firmware. The last has the name that nanoFramework's test framework requires.
[assembly: InternalsVisibleTo("EmgForce.Firmware.Doubles")]
[assembly: InternalsVisibleTo("EmgForce.NanoProbe")]
[assembly: InternalsVisibleTo("NFUnitTest")]
