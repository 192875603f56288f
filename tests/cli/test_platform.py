"""What a platform uses, through the client and the commands."""

import json
from pathlib import Path

import pandas
import pytest

from burstfront import ApiError, Client
from tests.service.helpers import upload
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


def test_saved_plans_and_questions(client, owner, command, iowa, finished):
    def printed(*arguments, code=0):
        return command(*arguments, user=owner, code=code).output.strip()

    def made(*arguments):
        return command(*arguments, user=owner).stdout.strip()

    job, first = finished["id"], client.plans(finished)[0]["id"]
    chosen = made("plans", "save", iowa["id"], f"job:{job}/{first}", "--name", "Best", "--lock", 2)
    printed("plans", "show", chosen, "--out", "mine.csv")
    mine = made("plans", "save", iowa["id"], "mine.csv", "--metadata", "by:me", "--parent", chosen)
    (listed,) = client.saved_plans(metadata={"by": "me"}, parent=chosen)
    assert (listed["id"], listed["partition"], listed["locked"]) == (mine, first, [2])
    assert "mine.csv" in printed("plans", "list", "--map", iowa["id"])
    assert "no district '9'" in printed("plans", "save", iowa["id"], "CD2021", "--lock", 9, code=1)

    assert printed("jobs", "compare", job).splitlines()[1].split()[:3] == ["mine.csv", "1", "0"]
    by_unit = pandas.Series(client.saved_plan(listed)["assignment"])
    outlines = client.save_plan(iowa, client.frontier(job, plans=[first]), column="district")
    plans = [listed, by_unit, outlines, client.plans(job)[0], {"saved": chosen}]
    assert {each["id"] for each in client.compare(job, plans)} == {first}
    assert client.plan(job, listed)["scores"] == client.plans(job)[0]["scores"]
    assert client.locate(job, listed, *DES_MOINES)["district"] == by_unit[POLK]
    *best, enacted = client.compare(job, [listed] * 1_000 + [{"column": "CD2021"}])
    assert ({each["rank"] for each in best}, enacted["rank"]) == (
        {1},
        1 + 1_000 * bool(enacted["dominated_by"]),
    )
    pair = ("population_deviation", "polsby_popper")
    assert first in printed("jobs", "tradeoff", job, *pair, "--limit", "polsby_popper:0")
    assert "NAME:VALUE" in printed("jobs", "tradeoff", job, *pair, "--limit", "a:inf", code=2)

    child = made("jobs", "follow-up", job, "--improve", f"saved:{mine}", "--bursts", 1, "--wait")
    assert client.job(child)["request"]["freeze"] == [2]
    assert [each["id"] for each in client.jobs(parent=finished)] == [child]
    kept = [{"criterion": "core_retention", "plan": listed}]
    further = client.submit(iowa, 4, start=[listed], measures=kept, stop={"bursts": 1})
    assert client.wait(further, progress=False)["starts"][0]["measures"] == {"core_retention": 1}
    printed("plans", "delete", mine)
    assert "no saved plan" in printed("plans", "show", mine, code=1)


def test_an_operator_publishes_a_map_and_deletes_a_user(stack, command):
    operator, resident = stack.admin.new_user(admin=True), stack.admin.new_user()
    map_id = upload(operator)["id"]
    command("maps", "publish", map_id, user=operator)
    assert map_id in command("maps", "list", "--public", user=resident).stdout
    command("plans", "save", map_id, "HALF", user=resident)
    command("maps", "publish", map_id, "--undo", user=operator, code=1)
    command("users", "delete", resident.id, user=operator, stdin="n\n", code=1)
    command("users", "delete", resident.id, "--yes", user=operator)
    assert "private" in command("maps", "publish", map_id, "--undo", user=operator).stdout
