import pytest

from support.claims import NETWORK_DAYS, PORT_DAYS


@pytest.fixture(params=[PORT_DAYS, NETWORK_DAYS], ids=["port", "network"])
def kind(request):
    """Runs a test once on random port days and once on random network days."""
    return request.param
