# An OpenSSH server on the loopback that offers this same PowerShell. Its keys, its configuration and those of its
# client all lie in one folder, so the machine's and the user's own are neither read nor changed.

function Find-Sshd {
    Get-Command sshd, /usr/sbin/sshd -CommandType Application -ErrorAction Ignore | Select-Object -First 1 -ExpandProperty Source
}

# Why no server can be started here, or nothing.
function Get-SshObstacle {
    if ($IsWindows) { return 'the test starts sshd only on Linux and macOS' }
    if (-not (Find-Sshd)) { return 'sshd is not installed (Debian: openssh-server)' }
    if (-not (Get-Command ssh -CommandType Application -ErrorAction Ignore)) { return 'ssh is not installed (Debian: openssh-client)' }
}

function Start-SshServer([string] $Folder) {
    $null = New-Item "$Folder/bin" -ItemType Directory
    foreach ($key in 'host', 'user') { Invoke-Native ssh-keygen '-q', '-t', 'ed25519', '-N', '', '-f', "$Folder/$key" }
    $port = Get-FreePort
    Write-SshServerConfiguration $Folder $port
    Write-SshClientConfiguration $Folder $port

    # As root, sshd insists on this empty folder, which its service would have made.
    if ($IsLinux -and [Environment]::IsPrivilegedProcess) { $null = [IO.Directory]::CreateDirectory('/run/sshd') }

    $log = "$Folder/sshd.log"
    $process = [Diagnostics.Process]::Start((Find-Sshd), [string[]] ('-D', '-f', "$Folder/sshd_config", '-E', $log))
    $server = [pscustomobject]@{ Process = $process; Port = $port; Folder = $Folder }
    $patience = [datetime]::UtcNow.AddSeconds(30)
    while (-not (Select-String -LiteralPath $log -Pattern 'Server listening' -Quiet -ErrorAction Ignore)) {
        if ($process.HasExited -or [datetime]::UtcNow -gt $patience) {
            Stop-SshServer $server
            throw "sshd did not start: $(Get-Content -LiteralPath $log -ErrorAction Ignore)"
        }
        Start-Sleep -Milliseconds 20
    }
    $server
}

function Stop-SshServer([pscustomobject] $Server) {
    $Server.Process.Kill($true)
    $Server.Process.WaitForExit()
}

# New-PSSession cannot name a configuration file, so it is made to find an ssh that does.
function New-SshSession([pscustomobject] $Server, [int] $Count) {
    $path = $env:PATH
    try {
        $env:PATH = "$($Server.Folder)/bin:$path"
        New-PSSession -HostName (@('127.0.0.1') * $Count) -Port $Server.Port -ErrorAction Stop
    }
    finally {
        $env:PATH = $path
    }
}

function Get-FreePort {
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    try { $listener.LocalEndpoint.Port } finally { $listener.Stop() }
}

function Write-SshServerConfiguration([string] $Folder, [int] $Port) {
    $shell = Get-PowerShellCommand
    $command = (@($shell.Program) + $shell.Arguments + '-NoLogo', '-SSHServerMode').Where({ $_ }).ForEach({ "'$_'" })
    Write-ShellScript "$Folder/bin/powershell" "POWERSHELL_TELEMETRY_OPTOUT=1 exec $command"
    Set-Content -LiteralPath "$Folder/sshd_config" @"
ListenAddress 127.0.0.1:$Port
HostKey "$Folder/host"
AuthorizedKeysFile "$Folder/user.pub"
AuthenticationMethods publickey
DisableForwarding yes
PermitUserRC no
PidFile none
StrictModes no
Subsystem powershell $Folder/bin/powershell
"@
}

function Write-SshClientConfiguration([string] $Folder, [int] $Port) {
    Set-Content -LiteralPath "$Folder/known_hosts" "[127.0.0.1]:$Port $(Get-Content -LiteralPath "$Folder/host.pub")"
    Set-Content -LiteralPath "$Folder/ssh_config" @"
BatchMode yes
IdentityFile "$Folder/user"
IdentitiesOnly yes
IdentityAgent none
UserKnownHostsFile "$Folder/known_hosts"
GlobalKnownHostsFile none
StrictHostKeyChecking yes
"@
    $ssh = @(Get-Command ssh -CommandType Application)[0].Source
    Write-ShellScript "$Folder/bin/ssh" "exec '$ssh' -F '$Folder/ssh_config' `"`$@`""
}

function Write-ShellScript([string] $Path, [string] $Command) {
    Set-Content -LiteralPath $Path '#!/bin/sh', $Command
    [IO.File]::SetUnixFileMode($Path, 'UserRead, UserWrite, UserExecute')
}
