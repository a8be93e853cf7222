import pytest

from jcm_report.publish.deploy.addresses import github_pages_address, site_address, without_secrets


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("https://github.com/Some-Org/Reports.git", "https://some-org.github.io/Reports/"),
        ("https://x:TOKEN@github.com/org/jcm.reports/", "https://org.github.io/jcm.reports/"),
        ("git@github.com:org/reports.git", "https://org.github.io/reports/"),
        ("ssh://git@ssh.github.com:443/org/reports", "https://org.github.io/reports/"),
        ("git@github.com:Org/org.GitHub.io.git", "https://org.github.io/"),
        ("git@github.com:org/other.github.io", "https://org.github.io/other.github.io/"),
        ("https://github.com.example.org/org/reports", None),
        ("https://example.org/github.com/org/reports", None),
        ("C:\\repositories\\github.com\\org\\reports.git", None),
    ],
)
def test_github_pages_address(remote, address):
    assert github_pages_address(remote) == address


def test_base_url_goes_before_cname_and_cname_before_github():
    github = ["git@github.com:org/reports.git"]
    assert site_address(base_url="https://a.example/", cname=b"b.example", remote_urls=github) == "https://a.example/"
    assert site_address(base_url=None, cname=b"\xef\xbb\xbfb.example\r\n", remote_urls=github) == "https://b.example/"
    assert site_address(base_url=None, cname=b"\n", remote_urls=github) == "https://org.github.io/reports/"


@pytest.mark.parametrize(
    "url",
    [
        "https://TOKEN@example.org/r.git",
        "https://me@example.org:TO/K@EN@example.org/r.git",
        "https://example.org/r.git?token=TOKEN",
    ],
)
def test_secrets_are_left_out(url):
    assert without_secrets(f"cannot read '{url}': no") == "cannot read 'https://example.org/r.git': no"
