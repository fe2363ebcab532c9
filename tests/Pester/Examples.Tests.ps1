# Runs every example of the help, and every ```powershell block of README.md and docs/.
#
# Each help example, and each page, gets a new runspace and a scratch folder. The blocks of a page run in order and
# share their variables and files. The folder starts with out/QFidelity, examples/, and the sample files that
# tests/Pester/Samples/*.ps1 write into it: add a script there when an example reads ./bell.qasm or the like.
#
# A block that needs real hardware, an SDK or a remote host starts with a comment "# Needs ...", which tells the
# reader too. It is not run, but it must parse, and the parameters that it gives our cmdlets must exist.
# A block with a Describe runs under Pester and must pass. Commands for a terminal go in ```sh blocks, output in ```text.

BeforeDiscovery {
    . "$PSScriptRoot/Support/Support.ps1"
    $sources = @(
        foreach ($command in Get-Command -Module QFidelity) {
            $number = 0
            foreach ($example in (Get-Help $command.Name -Full).examples.example) {
                @{ Source = "$($command.Name), example $((++$number))"; Blocks = @($example.code) }
            }
        }
        foreach ($page in @(Get-Item -LiteralPath "$RepositoryRoot/README.md") + @(Get-Item -LiteralPath "$RepositoryRoot/docs" -ErrorAction Ignore | Get-ChildItem -Filter *.md -Recurse)) {
            $blocks = [regex]::Matches((Get-Content -LiteralPath $page.FullName -Raw), '(?ms)^ *```powershell *\r?\n(.*?)^ *```')
            if ($blocks.Count) { @{ Source = $page.Name; Blocks = @($blocks.ForEach({ $_.Groups[1].Value })) } }
        }
    )
}

BeforeAll {
    . "$PSScriptRoot/Support/Support.ps1"

    function Assert-WellFormed([string] $Code) {
        $calls = [scriptblock]::Create($Code).Ast.FindAll({ $args[0] -is [Management.Automation.Language.CommandAst] }, $true)
        $ours = @(Get-Command -Module QFidelity).Name
        foreach ($call in $calls | Where-Object { $_.GetCommandName() -in $ours }) {
            $binding = [Management.Automation.Language.StaticParameterBinder]::BindCommand($call, $true)
            $binding.BindingExceptions.Values.BindingException.Message | Should -BeNullOrEmpty -Because "'$call' should bind"
        }
    }

    $runSuite = {
        Set-Content Example.Tests.ps1 $args[0]
        $run = Invoke-Pester Example.Tests.ps1 -Output None -PassThru
        if ($run.Result -ne 'Passed') { throw "The suite fails: $($run.Containers.ErrorRecord) $($run.FailedBlocks.ErrorRecord) $($run.Failed.ErrorRecord)" }
    }

    # Formatting the output tries the views too.
    function Assert-Runs([powershell] $Shell, [string] $Code) {
        $Shell.Commands.Clear()
        $null = $Code -match '(?m)^Describe ' ? $Shell.AddScript($runSuite).AddArgument($Code) : $Shell.AddScript($Code)
        $failure = try { $null = $Shell.AddCommand('Out-String').Invoke(); $Shell.Streams.Error } catch { $_.Exception.GetBaseException().Message }
        if ($failure) { throw "$failure`nThe example:`n$Code" }
    }

    # The samples are written once and copied for each example.
    $template = Join-Path $TestDrive 'template'
    $null = New-Item "$template/out" -ItemType Directory
    Copy-Item -LiteralPath $ModulePath "$template/out" -Recurse
    Get-Item -LiteralPath "$RepositoryRoot/examples" -ErrorAction Ignore | Copy-Item -Destination $template -Recurse
    Push-Location $template
    try { Get-ChildItem -LiteralPath "$PSScriptRoot/Samples" -Filter *.ps1 -ErrorAction Ignore | ForEach-Object { & $_.FullName } } finally { Pop-Location }
}

Describe 'Examples' {
    It '<Source> runs' -ForEach $sources -AllowNullOrEmptyForEach {
        $folder = Join-Path $TestDrive (New-Guid)
        Copy-Item -LiteralPath $template $folder -Recurse
        $shell = [powershell]::Create()
        try {
            $null = $shell.AddScript('$ErrorActionPreference = "Stop"; Import-Module $args[0]; Set-Location -LiteralPath $args[1]').AddArgument($ModulePath).AddArgument($folder).Invoke()
            foreach ($code in $Blocks) {
                Assert-WellFormed $code
                if ($code -notmatch '^\s*# Needs ') { Assert-Runs $shell $code }
            }
        }
        finally {
            $shell.Dispose()
        }
    }
}
