# Lays pages out in headless Chromium, and reports what a reader could not see.

function Find-Chromium {
    Get-Command chromium, chromium-browser, google-chrome -CommandType Application -ErrorAction Ignore |
        Select-Object -First 1 -ExpandProperty Source
}

# A report runs no script, so each is put in a frame of the given width, and the page around them measures it.
# Gives an object for each page and width: its Name, Width and Faults, and the Tables and Charts that are on show.
function Measure-Layout([string[]] $Page, [int[]] $Width, [string] $Folder) {
    $frames = foreach ($file in $Page) {
        $source = [Net.WebUtility]::HtmlEncode((Get-Content -LiteralPath $file -Raw))
        $Width.ForEach({ "<iframe name='$(Split-Path $file -LeafBase)' style='width: ${_}px; border: 0' srcdoc=`"$source`"></iframe>" })
    }
    $script = Get-Content -LiteralPath "$PSScriptRoot/layout.js" -Raw
    $outer = Join-Path $Folder 'frames.html'
    Set-Content -LiteralPath $outer "<!DOCTYPE html><meta charset='utf-8'><body>$frames<script>$script</script></body>"

    $options = @(
        '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--hide-scrollbars'
        '--disable-background-networking', '--disable-component-update', '--disable-sync'
        '--host-resolver-rules=MAP * ~NOTFOUND', "--user-data-dir=$(Join-Path $Folder 'profile')"
        # As root, Chromium does not start with its sandbox.
        if (-not $IsWindows -and [Environment]::IsPrivilegedProcess) { '--no-sandbox' }
    )
    $log = Join-Path $Folder 'chromium.log'
    $dump = & (Find-Chromium) @options --dump-dom ([uri]::new($outer, [UriKind]::Absolute).AbsoluteUri) 2> $log
    if ("$dump" -notmatch '<pre id="layout">(.*)</pre>') { throw "Chromium measured nothing: $(Get-Content -LiteralPath $log -Tail 5)" }
    [Net.WebUtility]::HtmlDecode($Matches[1]) | ConvertFrom-Json
}
