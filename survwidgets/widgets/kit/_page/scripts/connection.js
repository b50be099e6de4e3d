// In the app, which has no status bar: says when the kernel is out of reach, and reconnects.
if (!window.swWatchesKernel) {
  window.swWatchesKernel = true;
  const {baseUrl, kernelId} = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const banner = Object.assign(document.createElement("div"), {className: "sw-banner"});
  const words = banner.appendChild(document.createElement("span"));
  const reload = Object.assign(document.createElement("button"), {textContent: "Reload"});
  reload.addEventListener("click", () => location.reload());
  banner.setAttribute("role", "alert");
  banner.append(reload);
  const OFFLINE = "The connection to the course is lost, so the pictures cannot move. " +
    "This page keeps trying. If the course was stopped, start it again and reload.";
  const GONE = "The Python behind this page has stopped, so the pictures cannot move. " +
    "Reload the page to go on; the answers that you gave are kept.";
  const within = (seconds, promise) =>
    Promise.race([promise, new Promise((_, fail) => setTimeout(fail, 1000 * seconds))]);
  const kernel = window.jupyterapp?.widgetManager?.kernel;
  let restarted = false, interrupted = false;
  kernel?.statusChanged.connect((_, status) => { restarted ||= /restarting|dead/.test(status); });
  kernel?.connectionStatusChanged.connect((_, status) => { interrupted ||= status !== "connected"; });
  const trouble = async () => {
    const reply = await within(10, fetch(`${baseUrl}api/kernels/${kernelId}`, {cache: "no-store"}));
    // A server that was started again has forgotten the kernel, and perhaps the token.
    if (restarted || reply.status === 404 || reply.status === 403) return GONE;
    if (!reply.ok) return OFFLINE;
    if (interrupted) {
      // The page's own attempts may be half a minute apart, or may have ended.
      if (kernel.connectionStatus !== "connected") await within(10, kernel.reconnect());
      const {content} = await within(10, kernel.requestCommInfo({target_name: "jupyter.widget"}));
      if (!Object.keys(content.comms).length) return GONE;
      interrupted = false;
    }
    return "";
  };
  const watch = async () => {
    const message = await trouble().catch(() => OFFLINE);
    if (words.textContent !== message) words.textContent = message;
    if (!message) banner.remove();
    else if (!banner.isConnected) document.body.append(banner);
    if (message !== GONE) setTimeout(watch, 3000);
  };
  watch();
}
