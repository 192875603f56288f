"""Scopes, expiry and the audit log. Time passes by backdating."""

from tests.service.helpers import problem
from tests.support.api import Api


def holder(api, path="/v1/keys", **fields):
    made = api.expect(201, "POST", path, json=fields)
    return made, Api(api.url, made["key"])


def test_a_key_makes_none_that_outlasts_or_outranks_it(stack, user):
    made, limited = holder(user, scopes=["write"], expires_in=3_600)
    assert "`read`" in problem(limited.post("/v1/keys", json={"scopes": ["read"]}), 403)
    assert "outlasts" in problem(limited.post("/v1/keys", json={"expires_in": 3_601}), 403)
    for fields in ({}, {"expires_in": None, "scopes": None}):
        child, _ = holder(limited, **fields)
        assert (child["scopes"], child["expires_at"]) == (["write"], made["expires_at"])
    assert holder(limited, expires_in=60)[0]["expires_at"] < made["expires_at"]
    plain, _ = holder(user)
    assert (plain["scopes"], plain["expires_at"]) == (["read", "write"], None)
    for wrong in ({"scopes": []}, {"scopes": ["admin"]}, {"expires_in": 0}, {"expires_in": 1e99}):
        problem(user.post("/v1/keys", json=wrong), 422)

    made, admin = holder(stack.admin, expires_in=3_600)
    assert holder(admin, f"/v1/users/{user.id}/keys")[0]["expires_at"] == made["expires_at"]
    (first,) = admin.new_user().read("/v1/keys")["items"]
    assert first["expires_at"] == made["expires_at"]


def test_expired_keys_and_links_answer_as_revoked_ones_do(bench):
    client = bench.client()
    shares = f"/v1/jobs/{bench.submit(client, bench.ready_map(client))}/shares"
    key = client.post("/v1/keys", json={"expires_in": 600}).json["key"]
    expiring, revoked, lasting = (
        client.post(shares, json=body).json for body in ({"expires_in": 600}, {}, None)
    )
    client.delete(f"{shares}/{revoked['id']}")

    def statuses():
        usage = client.get("/v1/usage", headers={"Authorization": f"Bearer {key}"})
        links = (client.get(f"{link['url']}/job") for link in (expiring, lasting))
        return [response.status_code for response in (usage, *links)]

    for expected in ([200, 200, 200], [401, 404, 200]):
        for table in ("keys", "shares"):
            bench.sql(f"UPDATE {table} SET expires_at = expires_at - interval '5 minutes'")
        assert statuses() == expected
    for part in ("", "/frontier"):
        assert client.get(expiring["url"] + part).text == client.get(revoked["url"] + part).text
    assert client.get(shares).json["items"] == [lasting]
    assert len(client.get("/v1/keys").json["items"]) == 1


def test_a_user_sees_each_key_that_an_administrator_made_even_once_revoked(stack, user):
    admin = stack.admin.read("/v1/usage")["user"]
    maker = {"id": admin["id"], "name": admin["name"]}
    holder(user)
    made, borrowed = holder(stack.admin, f"/v1/users/{user.id}/keys")
    assert [key["created_by"] for key in user.read("/v1/keys")["items"]] == [maker, None, maker]
    borrowed.expect(204, "DELETE", f"/v1/keys/{made['id']}")
    last, _ = user.read("/v1/audit")["items"]
    assert last["data"] == {"key": made["id"], "prefix": made["prefix"], "created_by": maker}
