// The report's 3D view. THREE, its glTF loader and its trackball come from trimesh.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const make = (tag) => document.createElement(tag);
  const data = JSON.parse(byId("harness").textContent);
  const picture = byId("picture"), picked = byId("picked");
  const ASPECT = 3 / 2; // fixed, so that the page prints as it shows
  const PRINT_WIDTH = 1800, PRINTED_WALLS = 12;
  const LABELLED = 40; // with more waveguides in a view, only the chosen one is named
  const OUTLINED = 20000; // triangles; finding the edges of larger meshes takes too long
  const NEAR_CLICK = 5; // pixels

  let renderer;
  try {
    renderer = new THREE.WebGLRenderer({antialias: true});
  } catch (error) {
    return; // the page says what is needed
  }
  renderer.outputEncoding = THREE.sRGBEncoding;
  const scene = new THREE.Scene(), meshes = [];
  scene.background = new THREE.Color("white");
  const lamp = new THREE.DirectionalLight("white", 0.75);
  scene.add(new THREE.AmbientLight("white", 0.4), lamp);
  const highlight = new THREE.MeshPhongMaterial({color: "#ff00a0", flatShading: true});
  const camera = new THREE.PerspectiveCamera(20, ASPECT);
  const views = data.views.map((view) => ({
    towards: new THREE.Vector3(...view.towards).normalize(),
    up: new THREE.Vector3(...view.up),
    planes: view.planes.map(([x, y, z, d]) => new THREE.Plane(new THREE.Vector3(x, y, z), d)),
  }));
  const whole = new THREE.Sphere();
  let view = views[0], chosen = null, controls;

  const isGuide = (body) => body.kind === "waveguide" || body.kind === "flanges";
  const isSurrounding = (body) => !isGuide(body) && body.kind !== "bracket";
  const within = (shown, point) => shown.planes.every((plane) => plane.distanceToPoint(point) >= 0);
  const isChosen = (body) => chosen?.name === body.name && isGuide(chosen) === isGuide(body);

  function pointsOf(mesh) {
    const positions = mesh.geometry.attributes.position, points = [];
    const stride = Math.ceil(positions.count / 2000);
    for (let k = 0; k < positions.count; k += stride) {
      points.push(mesh.localToWorld(new THREE.Vector3().fromBufferAttribute(positions, k)));
    }
    return points;
  }

  // The middle of its longest straight. A tube's vertices come as sections of four.
  function labelPoint(points) {
    let best = 0;
    const step = (k) => points[k].distanceTo(points[k + 4]);
    for (let k = 4; k + 4 < points.length; k += 4) best = step(k) > step(best) ? k : best;
    return points[best].clone().lerp(points[best + 6], 0.5);
  }

  function adopt(model) {
    model.getObjectByName("millimetres").children.slice().forEach((mesh) => scene.add(mesh));
    scene.updateMatrixWorld();
    const bodies = new Map(data.bodies.map((body) => [body.node, body]));
    const edges = new Map(), ink = new THREE.LineBasicMaterial({color: "#141a22"});
    for (const mesh of scene.children.filter((child) => child.isMesh)) {
      const body = bodies.get(mesh.userData.name), geometry = mesh.geometry;
      mesh.userData = {body, material: mesh.material, points: pointsOf(mesh)};
      meshes.push(mesh);
      if (body.kind === "waveguide") mesh.userData.label = labelPoint(mesh.userData.points);
      // Faces that lie in one plane must not flicker against each other.
      const offset = {flanges: -1, unit: 1, wall: 3}[body.kind] ?? 0;
      Object.assign(mesh.material, {polygonOffset: true, polygonOffsetFactor: offset});
      if (body.kind === "wall") mesh.material.side = THREE.FrontSide; // from behind it hides nothing
      if (!isSurrounding(body)) continue;
      if (geometry.index.count > 3 * OUTLINED) continue;
      if (!edges.has(geometry)) edges.set(geometry, new THREE.EdgesGeometry(geometry, 40));
      mesh.add(new THREE.LineSegments(edges.get(geometry), ink));
    }
    new THREE.Box3().setFromObject(scene).getBoundingSphere(whole);
  }

  // Puts the camera as near as it can be with all the points in the picture. Returns its target.
  function frame(eye, shown, points) {
    eye.up.copy(shown.up);
    eye.position.copy(shown.towards);
    eye.lookAt(0, 0, 0);
    const undo = eye.quaternion.clone().conjugate();
    const seen = points.map((point) => point.clone().applyQuaternion(undo));
    const centre = new THREE.Box3().setFromPoints(seen).getCenter(new THREE.Vector3());
    const slope = Math.tan(THREE.MathUtils.degToRad(eye.fov / 2)) / 1.06;
    let distance = 1;
    for (const {x, y, z} of seen.map((point) => point.sub(centre))) {
      distance = Math.max(distance, z + Math.max(Math.abs(x) / ASPECT, Math.abs(y)) / slope);
    }
    centre.applyQuaternion(eye.quaternion);
    eye.position.copy(centre).addScaledVector(shown.towards, distance);
    return centre;
  }

  function pointsIn(shown) {
    return meshes.flatMap((mesh) => mesh.userData.points.filter((point) => within(shown, point)));
  }

  // WebGL draws out of sight, and is copied to a plain canvas, which takes text and always prints.
  function paint(canvas, width, eye, shown) {
    const height = Math.round(width / ASPECT), distance = eye.position.distanceTo(whole.center);
    eye.far = distance + 1.1 * whole.radius + 1;
    eye.near = Math.max(distance - 1.1 * whole.radius, eye.far / 2000);
    eye.updateProjectionMatrix();
    lamp.position.set(-0.35, 0.6, 1).applyQuaternion(eye.quaternion);
    renderer.clippingPlanes = shown.planes;
    if (renderer.domElement.width !== width) renderer.setSize(width, height, false);
    renderer.render(scene, eye);
    Object.assign(canvas, {width, height});
    const pen = canvas.getContext("2d");
    pen.drawImage(renderer.domElement, 0, 0);
    label(pen, eye, shown);
  }

  function label(pen, eye, shown) {
    const {width, height} = pen.canvas, size = width / 75, taken = [];
    const guides = meshes
      .filter(({userData}) => userData.label && within(shown, userData.label))
      .map(({userData}) => ({body: userData.body, at: userData.label.clone().project(eye)}))
      .filter(({at}) => Math.max(Math.abs(at.x), Math.abs(at.y), Math.abs(at.z)) < 1)
      .sort((a, b) => isChosen(b.body) - isChosen(a.body));
    Object.assign(pen, {font: `600 ${size}px sans-serif`, textAlign: "center", lineJoin: "round"});
    Object.assign(pen, {lineWidth: size / 4, strokeStyle: "white", fillStyle: "#1d2430"});
    for (const {body, at} of guides) {
      if (guides.length > LABELLED && !isChosen(body)) break;
      const x = ((1 + at.x) * width) / 2, y = ((1 - at.y) * height) / 2 - size / 2;
      const half = pen.measureText(body.name).width / 2;
      if (taken.some((o) => Math.abs(o.x - x) < o.half + half && Math.abs(o.y - y) < size)) continue;
      taken.push({x, y, half});
      pen.strokeText(body.name, x, y);
      pen.fillText(body.name, x, y);
    }
  }

  function repaint() {
    const width = Math.round((picture.clientWidth || 1000) * window.devicePixelRatio);
    paint(picture, width, camera, view);
  }

  function dress() {
    const through = byId("through").checked;
    for (const mesh of meshes) {
      const {body, material} = mesh.userData;
      if (body.kind === "unit") {
        Object.assign(material, {transparent: through, opacity: through ? 0.45 : 1});
        material.needsUpdate = true;
      }
      material.depthWrite = !material.transparent;
      mesh.material = isGuide(body) && isChosen(body) ? highlight : material;
    }
    repaint();
  }

  function choose(body) {
    chosen = body;
    byId("find").value = body && isGuide(body) ? body.name : "";
    picked.replaceChildren();
    if (body) {
      const name = make(body.row === null ? "b" : "a");
      name.textContent = body.name;
      if (body.row !== null) name.href = `#w${body.row}`;
      picked.append(name, body.note && `: ${body.note}`);
    }
    dress();
  }

  // A waveguide may be thinner than a pixel, so one near the click counts too.
  function bodyAt(x, y) {
    const caster = new THREE.Raycaster(), box = picture.getBoundingClientRect();
    const hides = (mesh) => !isSurrounding(mesh.userData.body) || !mesh.material.transparent;
    const cast = (right, down, among) => {
      const across = (x + right - box.left) / box.width, along = (y + down - box.top) / box.height;
      caster.setFromCamera(new THREE.Vector2(2 * across - 1, 1 - 2 * along), camera);
      const hit = caster.intersectObjects(among, false).find(({point}) => within(view, point));
      return hit?.object.userData.body;
    };
    const solid = meshes.filter(hides);
    for (let k = 0; k <= 4 * NEAR_CLICK; k++) {
      const body = cast((k / 4) * Math.cos(2.4 * k), (k / 4) * Math.sin(2.4 * k), solid);
      if (body && !isSurrounding(body)) return body;
    }
    const units = meshes.filter((mesh) => mesh.userData.body.kind === "unit");
    return cast(0, 0, units) ?? cast(0, 0, meshes) ?? null;
  }

  function show(index, points) {
    view = views[(byId("view").selectedIndex = index)];
    controls.target.copy(frame(camera, view, points ?? pointsIn(view)));
    controls.update();
  }

  function find(name) {
    const tube = meshes.find(({userData}) => userData.label && userData.body.name === name);
    if (tube) {
      show(0, tube.userData.points);
      camera.position.lerp(controls.target, -1); // twice as far, to show what it joins
    }
    choose(tube?.userData.body ?? null);
  }

  // On paper nothing can be turned, so each of several walls gets a picture of its own.
  function prepareSheets() {
    paint(picture, PRINT_WIDTH, camera, view);
    const walls = views.length > 2 ? views.slice(1) : [];
    const crossed = (shown) => meshes.some((m) => m.userData.label && within(shown, m.userData.label));
    const figures = walls.filter(crossed).slice(0, PRINTED_WALLS).map((shown) => {
      const [figure, caption, canvas] = ["figure", "h3", "canvas"].map(make);
      const eye = camera.clone();
      frame(eye, shown, pointsIn(shown));
      paint(canvas, PRINT_WIDTH, eye, shown);
      caption.textContent = byId("view").options[views.indexOf(shown)].text;
      figure.append(caption, canvas);
      return figure;
    });
    byId("sheets").replaceChildren(...figures);
  }

  function start(model) {
    adopt(model.scene);
    byId("viewer").classList.add("ready");
    controls = new THREE.TrackballControls(camera, picture);
    Object.assign(controls, {staticMoving: true, rotateSpeed: 2.5, panSpeed: 0.15});
    show(0);
    choose(null);
    controls.addEventListener("change", repaint);

    let pressed = null;
    picture.addEventListener("pointerdown", (event) => {
      pressed = event;
      controls.handleResize(); // a list above may have been unfolded since
    }, true);
    picture.addEventListener("click", ({clientX: x, clientY: y}) => {
      const dragged = pressed && Math.hypot(x - pressed.clientX, y - pressed.clientY) > NEAR_CLICK;
      if (!dragged) choose(bodyAt(x, y));
    });
    byId("view").onchange = byId("reset").onclick = () => {
      show(byId("view").selectedIndex);
      repaint();
    };
    byId("find").onchange = () => find(byId("find").value);
    byId("through").onchange = dress;
    window.addEventListener("resize", repaint);
    window.addEventListener("beforeprint", prepareSheets);
    (function follow() {
      controls.update();
      requestAnimationFrame(follow);
    })();
  }

  const text = atob(data.model), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  new THREE.GLTFLoader().parse(bytes.buffer, "", start, console.error);
})();
