"""Open a page in headless Chromium, and list what a reader would find broken."""

import html
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
#: The page is shown in a frame, since a window cannot be as narrow as a telephone.
_FRAME = """<!doctype html><iframe src="page.html" style="width: %dpx; height: 800px"></iframe>
<pre></pre><script>
onload = async () => {
  const page = frames[0].document, all = query => [...page.querySelectorAll(query)], faults = [];
  all("details").forEach(details => details.open = true);
  for (const image of all("img"))
    if (!image.naturalWidth || !image.src.startsWith("data:")) faults.push(`image ${image.alt}`);
  for (const link of all("a")) {
    const to = link.getAttribute("href");
    const works = to.startsWith("#") ? page.getElementById(to.slice(1))
      : to.startsWith("data:") && link.download && atob(to.split(",")[1]);
    if (!works) faults.push(`link ${link.textContent}`);
  }
  const ids = all("[id]").map(element => element.id);
  faults.push(...ids.filter((id, place) => ids.indexOf(id) < place).map(id => `twice ${id}`));
  const root = page.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push("too wide");
  document.querySelector("pre").textContent = JSON.stringify(faults);
};
</script>"""


def faults(page, width):
    """Broken images and links, messages in the console, and any need to scroll sideways."""
    if not CHROMIUM:
        pytest.skip("chromium is not installed")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        shutil.copy(page, Path(folder, "page.html"))  # away from the files beside it
        (frame := Path(folder, "frame.html")).write_text(_FRAME % width)
        options = [
            *("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"),
            *("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"),
            *("--allow-file-access-from-files", "--enable-logging=stderr", "--dump-dom"),
            f"--user-data-dir={folder}/profile",
        ]
        done = subprocess.run(
            [CHROMIUM, *options, frame.as_uri()], capture_output=True, text=True, timeout=300
        )
    found = re.search(r"<pre>(.+)</pre>", done.stdout)
    assert found, done.stderr
    return json.loads(html.unescape(found[1])) + re.findall(r":CONSOLE.*", done.stderr)
