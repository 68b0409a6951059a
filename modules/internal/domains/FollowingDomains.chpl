/*
  A domain that takes the indices of another, its *leader*, whenever those change. It is the domain of a view such as
  `A[D]` where that cannot be `D` itself, as when only `A` is distributed. It lasts as long as any array over it.
*/
module FollowingDomains {
  /* Stands among the leader's arrays, and so hears of each change. */
  class chpl_Follower: chpl_Dependent {
    var leader;
    var following;
    /* The ranges of the array that was sliced, if that may have strides; or `none`. */
    var within;
    /* The leader began with indices between those of that array, and the slice left them out. */
    var isFiner: bool;

    proc deinit() {
      leader.dom._instance.unlink(this: unmanaged);
    }

    proc follow(const ref change): void {
      ref dom = following.handle;
      const ref ranges = change.dom.dsiGetIndices();
      var converted: dom._value.dsiGetIndices().type;
      for param d in 0..<dom.rank {
        if within.type == nothing then converted(d) = ranges(d): converted(d).type;
        else if !isFiner then converted(d) = ranges(d): converted(d).type;
        else converted(d) = onStrideOf(within(d), ranges(d)): converted(d).type;
      }
      chpl_setIndices(dom, dom._value.dsiMap().dsiNewRectangularDom(converted), change.mayLeaveRaw);
    }
  }

  /* A slice by a domain of a finer stride than its array's has only the indices that lie on the array's. */
  private proc onStrideOf(whole, part) {
    const given = part: range(whole.idxType, boundKind.both, strideKind.any);
    if given.stride % whole.stride == 0 then return given;
    return given[.. by abs(whole.stride) align whole.alignment]: given.type;
  }

  class chpl_FollowingBox: chpl_DomainBox(?) {
    var follower: owned chpl_Dependent?;
  }

  /* A new domain, with the descriptor `indices` until the rectangular `leader` changes. */
  proc chpl_following(const ref indices, const ref leader: _domain, const ref within) {
    if leader._instance.fixed then return chpl_newDomain(indices, fixed=true);
    const box = new unmanaged chpl_FollowingBox(fixed=false, impl=indices);
    var dom = chpl_domainIn(box: unmanaged chpl_DomainBox(indices.type));
    const follower = new unmanaged chpl_Follower(leader=new domainRef(leader._share()), following=chpl_aliasOf(dom),
                                                 within=within, isFiner=chpl_domainView(indices).size != leader.size);
    box.follower = owned.adopt(follower);
    leader._instance.link(follower);
    return dom;
  }

  /* A domain that always has the indices of `leader`, and the type of descriptor that `indices` has. */
  proc chpl_sameOrFollowing(const ref indices, const ref leader: _domain) {
    if indices.type == leader._implType then return leader._share();
    else if leader._kind == chpl_DomainKind.rectangular then return chpl_following(indices, leader, within=none);
    else compilerError("'dsiSlice' must keep the descriptor of an irregular domain");
  }
}
