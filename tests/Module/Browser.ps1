# Google's own build comes first: on GitHub's Ubuntu runners, the chromium beside it has no usable sandbox.
function Find-Browser {
    $found = Get-Command google-chrome, chromium, chromium-browser -CommandType Application -ErrorAction Ignore
    $found | Select-Object -First 1 -ExpandProperty Source
}

# Opens a file in headless Chromium through its DevTools protocol, and tells what the page requested, logged and showed.
# With -PictureHeight, it also gives a PNG of the top of the page.
function Open-Page([string] $Browser, [string] $Path, [string] $ProfileFolder, [int] $Width, [int] $PictureHeight) {
    $start = [Diagnostics.ProcessStartInfo]::new($Browser, [string[]] @(
            '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update'
            '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND', '--remote-debugging-port=0', "--user-data-dir=$ProfileFolder"
            if (-not $IsWindows -and [Environment]::IsPrivilegedProcess) { '--no-sandbox' }
            'about:blank'))
    $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    $socket = [Net.WebSockets.ClientWebSocket]::new()
    $socket.Options.Proxy = $null
    $patience = [Threading.CancellationTokenSource]::new([timespan]::FromMinutes(5)).Token
    $messages = [Collections.Generic.List[object]]::new()

    function Receive-Message([scriptblock] $Until) {
        $buffer = [byte[]]::new(1MB)
        while (-not $messages.Where($Until)) {
            $bytes = [IO.MemoryStream]::new()
            do {
                $part = $socket.ReceiveAsync([ArraySegment[byte]] $buffer, $patience).GetAwaiter().GetResult()
                $bytes.Write($buffer, 0, $part.Count)
            } until ($part.EndOfMessage)
            $messages.Add((ConvertFrom-Json ([Text.Encoding]::UTF8.GetString($bytes.ToArray())) -AsHashtable))
        }
        $messages.Where($Until)[0]
    }

    function Send-Command([string] $Method, [hashtable] $Arguments = @{}, [string] $Session) {
        $id = $messages.Count + 1
        $command = @{ id = $id; method = $Method; params = $Arguments } + ($Session ? @{ sessionId = $Session } : @{})
        $null = $socket.SendAsync([ArraySegment[byte]] [Text.Encoding]::UTF8.GetBytes((ConvertTo-Json $command)), 'Text', $true, $patience).GetAwaiter().GetResult()
        (Receive-Message { $_.id -eq $id }).result
    }

    try {
        do { $line = $process.StandardError.ReadLineAsync($patience).AsTask().GetAwaiter().GetResult() ?? $(throw 'Chromium ended before it listened.') }
        until ($line -match 'ws://127\.0\.0\.1\S+')
        $null = $socket.ConnectAsync($Matches[0], $patience).GetAwaiter().GetResult()
        $null = $process.StandardError.ReadToEndAsync()
        $target = (Send-Command Target.createTarget @{ url = 'about:blank' }).targetId
        $session = (Send-Command Target.attachToTarget @{ targetId = $target; flatten = $true }).sessionId
        $null = 'Page', 'Network', 'Log', 'Runtime' | ForEach-Object { Send-Command "$_.enable" -Session $session }
        $null = Send-Command Emulation.setDeviceMetricsOverride @{ width = $Width; height = $PictureHeight ? $PictureHeight : 800; deviceScaleFactor = 1; mobile = $false } $session
        if ($PictureHeight) { $null = Send-Command Emulation.setScrollbarsHidden @{ hidden = $true } $session }
        $null = Send-Command Page.navigate @{ url = [uri]::new($Path, 'Absolute').AbsoluteUri } $session
        $shown = Send-Command Runtime.evaluate -Session $session @{ returnByValue = $true; awaitPromise = $true; expression = @'
new Promise(done => document.readyState === 'complete' ? done() : addEventListener('load', done)).then(() => ({
    text: document.body.innerText, width: document.documentElement.scrollWidth, imageWidths: [...document.images].map(image => image.naturalWidth) }))
'@
        }
        $shown.result.value + @{
            picture  = $PictureHeight ? [Convert]::FromBase64String((Send-Command Page.captureScreenshot -Session $session).data) : $null
            requests = @($messages.Where({ $_.method -eq 'Network.requestWillBeSent' }).ForEach({ $_.params.request.url }) -notmatch '^data:')
            errors   = @($messages.Where({ $_.method -in 'Log.entryAdded', 'Runtime.exceptionThrown' }).ForEach({ ConvertTo-Json $_.params -Depth 9 }))
        }
    }
    finally {
        $socket.Dispose()
        $process.Kill($true)
        $process.WaitForExit()
    }
}
