// For the .nfproj alone. The other projects take their version from Directory.Build.props.
[assembly: System.Reflection.AssemblyVersion("1.0.0")]
