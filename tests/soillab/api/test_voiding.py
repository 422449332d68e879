def test_a_sample_is_voided_restored_and_moved(lab, sample, supervisor):
    address = f"/samples/{sample.pk}"
    for body in ({}, {"reason": " "}):
        assert list(supervisor.refused(f"POST {address}/void", body)) == ["reason"]
    assert supervisor(f"POST {address}/void", {"reason": "Nhầm"})["voided"]
    assert (supervisor("GET /samples")["items"], supervisor(f"GET {address}")["void_reason"]) == ([], "Nhầm")
    supervisor.refused(f"PATCH {address}", {"description": "Sét"}, 409)
    assert not supervisor(f"POST {address}/restore", {"reason": "Đúng"})["voided"]
    moved = supervisor(f"POST {address}/move", {"project": lab.other_project.pk, "reason": "Nhầm"})
    assert (moved["project"], moved["number"]) == (lab.other_project.pk, sample.number)
