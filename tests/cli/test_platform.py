"""What a platform uses, through the client and the commands."""

import json
from pathlib import Path

import pytest

from burstfront import ApiError, Client
from tests.support.receiver import receiver

DES_MOINES, POLK = (-93.62, 41.59), "19153"


def test_places_and_chosen_plans(client, owner, command, iowa, finished):
    plan = client.plans(finished, assignments=True)[-1]
    found = {"unit": POLK, "district": plan["assignment"][POLK]}
    assert client.locate(finished, plan, *DES_MOINES) == found
    assert client.units(iowa, bbox=DES_MOINES * 2)["unit"].tolist() == [POLK]
    assert client.units(iowa, bbox=(0, 0, 1, 1)).empty
    assert client.frontier(finished, plans=[plan])["plan"].tolist() == [plan["id"]] * 4
    assert client.frontier(finished, plans=[]).empty

    def saved(*arguments, out):
        command(*arguments, "--out", out, user=owner)
        return Path(out).read_bytes()

    ids, point = (finished["id"], plan["id"]), ("--lon", DES_MOINES[0], "--lat", DES_MOINES[1])
    assert json.loads(command("jobs", "locate", *ids, *point, "--json", user=owner).stdout) == found
    tile = saved("maps", "tile", iowa["id"], 7, 30, 47, out="a.mvt")
    assert POLK.encode() in tile and tile == client.units_tile(iowa, 7, 30, 47)
    tile = saved("jobs", "tile", *ids, 7, 30, 47, out="b.mvt")
    assert b"districts" in tile and tile == client.plan_tile(finished, plan, 7, 30, 47)
    units = saved(
        "maps", "units", iowa["id"], "--bbox", "-93.63,41.58,-93.62,41.59", out="u.geojson"
    )
    assert [each["id"] for each in json.loads(units)["features"]] == [POLK]
    chosen = saved("jobs", "frontier", ids[0], "--plan", ids[1], out="f.geojson")
    assert len(json.loads(chosen)["features"]) == 4


def test_names_keys_links_and_webhooks(user, grid_map, command):
    def printed(*arguments):
        return command(*arguments, user=user).stdout.strip()

    with receiver() as hook, Client(user.url, user.key) as client:
        assert printed("webhooks", "create", hook.url, "--event", "job.succeeded").startswith(
            "whsec_"
        )
        request = ("jobs", "submit", grid_map, "--districts", 2, "--bursts", 1, "--wait")
        job = printed(*request, "--name", "A & B", "--metadata", "at:9:30")
        other = printed(*request)
        listed = printed("jobs", "list", "--metadata", "at:9:30", "--status", "succeeded")
        assert (job in listed, other in listed) == (True, False)
        assert [each["id"] for each in client.jobs(name="A & B", map=grid_map)] == [job]
        (webhook,) = client.webhooks()
        assert printed("webhooks", "deliveries", webhook["id"]).count("job.succeeded") == 2
        printed("webhooks", "delete", webhook["id"])
        assert webhook["id"] not in printed("webhooks", "list")

    assert json.loads(printed("jobs", "share", job, "--expires-in", 60, "--json"))["expires_at"]
    key = printed("keys", "create", "--scope", "read", "--expires-in", 60)
    with Client(user.url, key) as reader, pytest.raises(ApiError, match="`write`"):
        reader.cancel(reader.job(job))
    assert key[:9] in printed("keys", "list")
    assert user.key[:9] in printed("keys", "audit")
